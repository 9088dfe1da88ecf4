using System.Runtime.InteropServices;
using RealtimeAnalysis.Abi;
using RealtimeAnalysis.Abi.Clap;

namespace RealtimeAnalysis.Plugin.Clap;

/// <summary>Lists and makes the plugins.</summary>
internal static unsafe class ClapFactory
{
    public static readonly PluginFactory* Instance = Native.Keep(new PluginFactory { GetPluginCount = &GetCount, GetPluginDescriptor = &GetDescriptor, CreatePlugin = &Create });

    private static readonly PluginDescriptor* Descriptors = Native.KeepAll<PluginDescriptor>(Array.ConvertAll(Product.All, Describe));

    private static PluginDescriptor Describe(Product product) => new()
    {
        ClapVersion = new ClapVersion(1, 2, 0),
        Id = Native.KeepText(product.ClapId),
        Name = Native.KeepText(product.Name),
        Vendor = Native.KeepText(Product.Vendor),
        Url = Native.KeepText(""),
        ManualUrl = Native.KeepText(""),
        SupportUrl = Native.KeepText(""),
        Version = Native.KeepText(Product.Version),
        Description = Native.KeepText(product.Description),
        Features = (byte**)Native.KeepAll<nint>([.. Array.ConvertAll(product.ClapFeatures, feature => (nint)Native.KeepText(feature)), 0]),
    };

    [UnmanagedCallersOnly]
    private static uint GetCount(PluginFactory* self) => (uint)Product.All.Length;

    [UnmanagedCallersOnly]
    private static PluginDescriptor* GetDescriptor(PluginFactory* self, uint index) => index < Product.All.Length ? Descriptors + index : null;

    [UnmanagedCallersOnly]
    private static PluginTable* Create(PluginFactory* self, Host* host, byte* id)
    {
        try
        {
            for (int index = 0; index < Product.All.Length; index++)
            {
                if (host != null && Native.Bytes(id).SequenceEqual(Native.Bytes(Descriptors[index].Id)))
                {
                    return ClapPlugin.Create(Product.All[index], Descriptors + index, host);
                }
            }

            return null;
        }
        catch (Exception)
        {
            return null;
        }
    }
}
