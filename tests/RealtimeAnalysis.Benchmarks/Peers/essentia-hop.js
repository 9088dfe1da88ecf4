// Reads 32-bit samples and prints the microseconds that essentia.js takes for a hop: window, spectrum, 100 peaks, dissonance and chroma.
const { Essentia, EssentiaWASM } = require("essentia.js");

const [size, hop, rate] = [4096, 1024, 48000];
const essentia = new Essentia(EssentiaWASM);
const audio = new Float32Array(new Uint8Array(require("fs").readFileSync(0)).buffer);

function analyse(start) {
  const samples = essentia.arrayToVector(audio.subarray(start, start + size));
  const { frame } = essentia.Windowing(samples, true, size, "hann");
  const { spectrum } = essentia.Spectrum(frame, size);
  const { frequencies, magnitudes } = essentia.SpectralPeaks(spectrum, 0, 20000, 100, 20, "frequency", rate);
  essentia.Dissonance(frequencies, magnitudes);
  const { hpcp } = essentia.HPCP(frequencies, magnitudes);
  [samples, frame, spectrum, frequencies, magnitudes, hpcp].forEach((vector) => vector.delete());
}

// The median leaves out the first hops, during which the code is still being compiled.
const times = [];
for (let count = 0; count < 1000; count++) {
  const before = process.hrtime.bigint();
  analyse((count * hop) % (audio.length - size));
  times.push(Number(process.hrtime.bigint() - before) / 1000);
}
console.log(times.sort((a, b) => a - b)[times.length / 2]);
