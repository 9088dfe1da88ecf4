// Climbs through the chord that you hold, an octave up and in just intonation. A rougher sound makes it brighter.
// Start `rta live --osc 57120`, put the cursor inside the brackets and press Ctrl-Enter. Ctrl-. stops it.
(
~roughness = 0;
~hertz = [];
OSCdef(\roughness, { |message| ~roughness = message[1] }, '/rta/roughness');

// Each note is three numbers: its key, its cents and its hertz.
OSCdef(\notes, { |message| ~hertz = message.drop(1).clump(3).collect(_[2]) }, '/rta/notes');

s.waitForBoot {
	SynthDef(\pluck, { |freq = 440, cutoff = 1000, pan = 0|
		var shape = Env.perc(0.005, 0.4, 0.2).ar(Done.freeSelf);
		Out.ar(0, Pan2.ar(LPF.ar(Saw.ar(freq), cutoff) * shape, pan));
	}).add;
	s.sync;

	Pdef(\climb, Pbind(
		\instrument, \pluck,
		\dur, 0.25,
		\step, Pseries(),
		\freq, Pfunc { |event| if(~hertz.isEmpty) { Rest() } { 2 * ~hertz.wrapAt(event[\step]) } },
		\cutoff, Pfunc { ~roughness.linexp(0, 0.5, 600, 8000) },
		\pan, Pwhite(-0.5, 0.5)
	)).play;
};
)
