// Recording from the microphone.

// What a browser does to a call would bend the voice that is to be measured.
const UNPROCESSED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
const CAUSES = {
  NotAllowedError: "The browser may not use the microphone; allow it for this page, or choose a file.",
  NotFoundError: "No microphone was found; connect one, or choose a file.",
};

/** Start recording. Return a function that stops it, and a promise of the sound. */
export async function record() {
  let stream;
  const release = () => stream?.getTracks().forEach((track) => track.stop());
  try {
    stream = await navigator.mediaDevices.getUserMedia({ audio: UNPROCESSED });
    const [recorder, chunks] = [new MediaRecorder(stream), []];
    recorder.ondataavailable = ({ data }) => chunks.push(data);
    const sound = new Promise((resolve) => (recorder.onstop = () => resolve(new Blob(chunks)))).finally(release);
    recorder.start();
    return { stop: () => recorder.stop(), sound };
  } catch (error) {
    release();
    throw new Error(CAUSES[error.name] ?? "The microphone cannot be used here; close other programs that use it, or choose a file.");
  }
}
