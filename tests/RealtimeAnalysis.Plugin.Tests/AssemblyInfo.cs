[assembly: System.Runtime.CompilerServices.DisableRuntimeMarshalling]

// All instances share one heap and one link folder, which the tests watch.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
