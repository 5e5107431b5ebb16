export { default } from '../../../../../app/rooms/[room]/page';
