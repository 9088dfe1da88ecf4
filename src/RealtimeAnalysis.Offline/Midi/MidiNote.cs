namespace RealtimeAnalysis.Offline.Midi;

/// <summary>A key of a MIDI file, from press to release.</summary>
/// <param name="StartSeconds">When it is pressed.</param>
/// <param name="EndSeconds">When it is released; pedals do not lengthen it.</param>
/// <param name="Key">From 0 to 127; 60 is middle C.</param>
/// <param name="Velocity">From 1 to 127.</param>
/// <param name="Channel">From 0 to 15.</param>
/// <param name="Track">The track that holds its note-on, from 0.</param>
/// <remarks>A plain value, which any thread may keep.</remarks>
public readonly record struct MidiNote(double StartSeconds, double EndSeconds, int Key, int Velocity, int Channel, int Track);
