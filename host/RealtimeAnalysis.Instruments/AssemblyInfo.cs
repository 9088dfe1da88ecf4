// C's bool is one byte.
[assembly: System.Runtime.CompilerServices.DisableRuntimeMarshalling]
