// A collection that another test causes shows in a thread's count of allocated bytes.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
