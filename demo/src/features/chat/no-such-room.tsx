export function NoSuchRoom({ id }: { id: string | undefined }) {
  return (
    <div className="notice">
      <h1>No such room</h1>
      <p>There is no #{id} here. Pick a room from the list.</p>
    </div>
  );
}
