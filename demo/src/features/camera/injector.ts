import { Injector } from '@ninelives/api';

export interface CameraChoice {
  readonly id: string;
  readonly label: string;
}

export interface OpenCamera extends CameraChoice {
  readonly stream: MediaStream;
}

export interface CameraDelegate {
  /** Empty until the user has allowed one to open. */
  cameras(): Promise<readonly CameraChoice[]>;
  /** With no id, the browser chooses. It rejects with a message for the user. */
  camera(id: string | undefined): Promise<OpenCamera>;
}

export const CameraInjector = new Injector<CameraDelegate>('camera');
