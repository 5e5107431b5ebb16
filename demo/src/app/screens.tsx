import { Navigate, Route, Routes, useLocation } from 'react-router';
import { CameraScreen } from '../features/camera/camera-screen.tsx';
import { RoomScreen } from '../features/chat/room-screen.tsx';
import { SplitScreen } from '../features/chat/split-screen.tsx';
import { SettingsScreen } from '../features/settings/settings-screen.tsx';
import { Boundary } from '../features/common/boundary.tsx';

export function Screens() {
  return (
    <Boundary what="this screen" resetKey={useLocation().key}>
      <Routes>
        <Route path="rooms/:id" element={<RoomScreen />} />
        <Route path="split" element={<SplitScreen />} />
        <Route path="camera" element={<CameraScreen />} />
        <Route path="settings" element={<SettingsScreen />} />
        <Route path="*" element={<Navigate to="/rooms/general" replace />} />
      </Routes>
    </Boundary>
  );
}
