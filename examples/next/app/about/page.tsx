export default function AboutPage() {
  return (
    <section>
      <h1>About</h1>
      <p>This page injects nothing, so every service has ended.</p>
    </section>
  );
}
