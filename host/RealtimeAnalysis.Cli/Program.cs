using System.CommandLine;

RootCommand root = new("Roughness, Tonnetz topology and just intonation, live and on files.");
return root.Parse(args).Invoke();
