import type { CameraChoice, OpenCamera } from '../features/camera/injector.ts';

/** By the names of the browser's errors. */
const REASONS: Partial<Record<string, string>> = {
  NotAllowedError: 'Permission was refused. Allow the camera in this site’s settings.',
  NotFoundError: 'No camera is connected.',
  NotReadableError: 'Another program may be using it.',
  OverconstrainedError: 'It is no longer connected.',
};

function mediaDevices(): MediaDevices {
  if (!navigator.mediaDevices)
    throw new Error('Browsers offer it only over HTTPS or on localhost.');
  return navigator.mediaDevices;
}

/** Calls `onChange` when a device is plugged in or out, until `signal` aborts. */
export async function listCameras(
  onChange: () => void,
  signal: AbortSignal,
): Promise<CameraChoice[]> {
  mediaDevices().addEventListener('devicechange', onChange, { signal });
  const devices = await mediaDevices().enumerateDevices();
  return devices
    .filter(({ kind, deviceId }) => kind === 'videoinput' && deviceId)
    .map(({ deviceId, label }) => ({ id: deviceId, label }));
}

/** Calls `onLost` if the camera is unplugged, or permission is taken back. */
export async function openCamera(
  id: string | undefined,
  onLost: () => void,
): Promise<OpenCamera & { close(): void }> {
  const stream = await mediaDevices()
    .getUserMedia({ video: id ? { deviceId: { exact: id } } : true })
    .catch((cause: Error) => {
      throw new Error(REASONS[cause.name] ?? cause.message, { cause });
    });
  const track = stream.getVideoTracks()[0]!;
  track.onended = onLost;
  const { deviceId = '' } = track.getSettings();
  return { id: deviceId, label: track.label, stream, close: () => track.stop() };
}
