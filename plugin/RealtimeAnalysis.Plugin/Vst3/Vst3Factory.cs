using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Vst3;

namespace RealtimeAnalysis.Plugin.Vst3;

/// <summary>Lists and makes the plugins. It lasts as long as the library, so it counts no references.</summary>
internal static unsafe class Vst3Factory
{
    public static readonly Facet* Instance = Native.Keep(new Facet
    {
        Table = Native.Keep(new PluginFactory2
        {
            Unknown = new FUnknown { QueryInterface = &QueryInterface, AddRef = &CountNothing, Release = &CountNothing },
            GetFactoryInfo = &GetFactoryInfo,
            CountClasses = &CountClasses,
            GetClassInfo = &GetClassInfo,
            CreateInstance = &CreateInstance,
            GetClassInfo2 = &GetClassInfo2,
        }),
    });

    [UnmanagedCallersOnly]
    private static int QueryInterface(Facet* self, Guid* iid, void** found)
    {
        *found = *iid == Iid.FUnknown || *iid == Iid.IPluginFactory || *iid == Iid.IPluginFactory2 ? self : null;
        return *found == null ? Result.NoInterface : Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static uint CountNothing(Facet* self) => 1;

    [UnmanagedCallersOnly]
    private static int GetFactoryInfo(Facet* self, PFactoryInfo* info)
    {
        *info = new PFactoryInfo { Flags = PFactoryInfo.Unicode };
        Native.Write(Product.Vendor, info->Vendor, 64);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int CountClasses(Facet* self) => Product.All.Length;

    [UnmanagedCallersOnly]
    private static int GetClassInfo(Facet* self, int index, PClassInfo* info) => Describe(index, info) is null ? Result.InvalidArgument : Result.Ok;

    [UnmanagedCallersOnly]
    private static int GetClassInfo2(Facet* self, int index, PClassInfo2* info)
    {
        *info = default;
        if (Describe(index, &info->Basic) is not { } product)
        {
            return Result.InvalidArgument;
        }

        Native.Write(product.Vst3Categories, info->SubCategories, 128);
        Native.Write(Product.Vendor, info->Vendor, 64);
        Native.Write(Product.Version, info->Version, 64);
        Native.Write("VST 3.7.12", info->SdkVersion, 64);
        return Result.Ok;
    }

    [UnmanagedCallersOnly]
    private static int CreateInstance(Facet* self, Guid* cid, Guid* iid, void** made)
    {
        *made = null;
        try
        {
            foreach (Product product in Product.All)
            {
                if (Iid.InMemory(product.Vst3Id) == *cid)
                {
                    *made = Vst3Plugin.Create(product, *iid);
                }
            }

            return *made == null ? Result.NoInterface : Result.Ok;
        }
        catch (Exception)
        {
            return Result.False;
        }
    }

    private static Product? Describe(int index, PClassInfo* info)
    {
        if ((uint)index >= Product.All.Length)
        {
            return null;
        }

        Product product = Product.All[index];
        *info = new PClassInfo { Cid = Iid.InMemory(product.Vst3Id), Cardinality = int.MaxValue };
        Native.Write("Audio Module Class", info->Category, 32);
        Native.Write(product.Name, info->Name, 64);
        return product;
    }
}
