export { default } from '../../../../../app/rooms/[room]/layout';
