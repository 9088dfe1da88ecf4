// Whoever calls through these tables needs the first attribute too, or a bool is passed as four bytes.
[assembly: System.Runtime.CompilerServices.DisableRuntimeMarshalling]
[assembly: System.Diagnostics.CodeAnalysis.Experimental("RTA001")]
