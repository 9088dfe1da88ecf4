// Reads 32-bit mono samples at 48 kHz, and prints the seconds and essentia.js's dissonance of each hop as JSON.
const { Essentia, EssentiaWASM } = require("essentia.js");

const [size, hop, rate] = [4096, 1024, 48000];
const essentia = new Essentia(EssentiaWASM);
const audio = new Float32Array(new Uint8Array(require("fs").readFileSync(0)).buffer);
const frames = [];
for (let start = 0; start + size <= audio.length; start += hop) {
  const samples = essentia.arrayToVector(audio.subarray(start, start + size));
  const { frame } = essentia.Windowing(samples, true, size, "hann");
  const { spectrum } = essentia.Spectrum(frame, size);

  // The library's default of 100 peaks up to 5 kHz, from 20 Hz and in the order that Dissonance needs.
  const { frequencies, magnitudes } = essentia.SpectralPeaks(spectrum, 0, 5000, 100, 20, "frequency", rate);
  frames.push([(start + size / 2) / rate, essentia.Dissonance(frequencies, magnitudes).dissonance]);
  [samples, frame, spectrum, frequencies, magnitudes].forEach((vector) => vector.delete());
}
console.log(JSON.stringify(frames));
