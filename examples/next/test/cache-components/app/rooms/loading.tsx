export default function Loading() {
  return <p>Finding the room…</p>;
}
