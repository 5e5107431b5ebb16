import { useInjectedState } from '@ninelives/react';
import { useEffect, useRef, useState } from 'react';
import { CameraInjector, type OpenCamera } from './injector.ts';
import './camera.css';

export function CameraScreen() {
  const [chosen, choose] = useState<string>();
  const cameras = useInjectedState(CameraInjector, 'cameras').value ?? [];
  // If the chosen one has been unplugged, any other will do.
  const id = cameras.find((it) => it.id === chosen)?.id;
  // Not a suspending hook: that would keep the old camera while it waits for the new one.
  const { status, value: camera, error, retry } = useInjectedState(CameraInjector, 'camera', id);

  return (
    <>
      <title>Camera · Ninelives chat</title>
      <header className="bar">
        <h1>Camera</h1>
      </header>
      <div className="camera">
        <div className="picture">
          {camera && <Preview camera={camera} />}
          {status === 'failed' && (
            <div className="notice" role="alert">
              <strong>Couldn’t open the camera</strong>
              <p>{reasonFor(error)}</p>
              <button onClick={retry}>Try again</button>
            </div>
          )}
          <p className={status === 'loading' ? 'notice' : 'visually-hidden'} role="status">
            {status === 'loading' && 'Opening the camera…'}
            {camera && `${camera.label} is on.`}
          </p>
        </div>
        <div className="controls">
          {cameras.length > 0 && (
            <select
              aria-label="Camera"
              value={id ?? camera?.id}
              onChange={(event) => choose(event.target.value)}
            >
              {cameras.map(({ id, label }) => (
                <option key={id} value={id}>
                  {label}
                </option>
              ))}
            </select>
          )}
          <p>
            Only you see this. One camera closes before the next opens, and the last closes when you
            leave.
          </p>
        </div>
      </div>
    </>
  );
}

function reasonFor(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const isBusy = 'code' in error && error.code === 'BUSY';
  return isBusy ? 'The browser may still be asking for your permission.' : error.message;
}

function Preview({ camera: { stream } }: { camera: OpenCamera }) {
  const video = useRef<HTMLVideoElement>(null);
  useEffect(() => {
    video.current!.srcObject = stream;
  }, [stream]);
  return <video ref={video} aria-label="Your picture" autoPlay muted playsInline />;
}
