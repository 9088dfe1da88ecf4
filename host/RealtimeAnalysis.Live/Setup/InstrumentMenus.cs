using RealtimeAnalysis.Instruments.Plugins;
using RealtimeAnalysis.Instruments.Trial;
using RealtimeAnalysis.Live.Hosting;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Live.Setup;

/// <summary>The choices of instrument and of how it is tuned. One that does not apply has no entries.</summary>
/// <param name="status">Null while the built-in voice plays.</param>
/// <param name="missing">Last time's instrument, while that is wanted and has not loaded.</param>
/// <param name="choose">Gets the choice, null for the built-in voice, and what to call it.</param>
internal sealed class InstrumentMenus(
    InstrumentStatus? status,
    IEnumerable<InstrumentInfo> known,
    InstrumentChoice? missing,
    Action<InstrumentChoice?, string> choose)
{
    private const string BuiltIn = "Built-in voice";

    private static readonly double[] Ranges = [1, 2, 3, 4, 5, 7, 12, 24, 48, 96];
    private static readonly int[] CopyCounts =
        [4, 6, 8, InstrumentChoice.UsualCopies, 16, 24, InstrumentChoice.MostCopies];

    private static readonly (TuningWay? Way, string Text)[] Ways =
    [
        (null, "Find out by listening"),
        (TuningWay.Expression, "Note expression"),
        (TuningWay.Mpe, "MPE"),
        (TuningWay.Channels, "A bend on each channel"),
        (TuningWay.Mts, "MTS messages"),
        (TuningWay.Copies, "Copies, each with one bend"),
        (TuningWay.None, "Nothing"),
    ];

    public IEnumerable<(SetupItem Item, IEnumerable<Entry> Entries)> All()
    {
        yield return (SetupItem.Instrument, Instruments());
        if (status is not { IsPlugin: true, Choice: var now, Finding.Way: var way })
        {
            yield break;
        }

        // A range that suited one way seldom suits another.
        yield return (SetupItem.TuningWay, Ways.Select(each =>
            Change(each.Text, each.Way == now.Way ? now : now with { Way = each.Way, RangeSemitones = null })));
        if (TuningMessages.UsesBends(way))
        {
            double[] own = now.RangeSemitones is { } given ? [given] : [];
            yield return (SetupItem.BendRange, Ranges.Union(own).Order()
                .Select(range => Change($"Range {range:0.##}", now with { RangeSemitones = range }))
                .Prepend(Change("Range as measured", now with { RangeSemitones = null })));
        }

        if (status.Finding is { Way: TuningWay.Copies, IsMonophonic: false })
        {
            yield return (SetupItem.Copies, CopyCounts.Union([now.Copies]).Order()
                .Select(count => Change($"{count} {(count == 1 ? "copy" : "copies")}", now with { Copies = count })));
        }
    }

    private static string TextOf(InstrumentInfo info) => TextFile.Printable($"{info.Name} ({info.Format})");

    private Entry Change(string text, InstrumentChoice next) =>
        new(text, next == status!.Choice, () => choose(next, status.Info.Name));

    private IEnumerable<Entry> Instruments()
    {
        yield return new Entry(BuiltIn, status is null && missing is null, () => choose(null, BuiltIn));
        if (missing is not null)
        {
            string name = Path.GetFileNameWithoutExtension(missing.Path);
            yield return new Entry(TextFile.Printable($"{name} (not loaded)"), IsChosen: true, () => { });
        }

        IEnumerable<InstrumentInfo> all = known.Union(status is null ? [] : [status.Info]);
        foreach (var alike in all.OrderBy(each => each.Name, StringComparer.OrdinalIgnoreCase).GroupBy(TextOf))
        {
            foreach (InstrumentInfo info in alike)
            {
                InstrumentChoice choice = info == status?.Info ? status.Choice
                    : missing?.Path == info.Path && missing.Name == info.Id ? missing
                    : new(info.Path, info.Id);
                yield return new Entry(
                    alike.Count() == 1 ? alike.Key : $"{alike.Key}, {TextFile.Printable(info.Path)}",
                    info == status?.Info,
                    () => choose(choice, info.Name));
            }
        }
    }
}
