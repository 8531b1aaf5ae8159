package dev.multidrop.examples.cli;

/** One line on standard error that grows by a figure for each tenth of some work. */
public final class Progress implements AutoCloseable {
  private final Session session;
  private int tenths;

  public Progress(Session session, String title) {
    this.session = session;
    print(title + ":");
  }

  public void show(int done, int total) {
    if (10 * done / total > tenths) {
      tenths = 10 * done / total;
      print(" " + 100 * done / total + "%");
    }
  }

  private void print(String text) {
    // A trace on standard error needs its lines to itself.
    session.err().print(session.isTracedOnErr() ? String.format("# %s%n", text.strip()) : text);
    session.err().flush();
  }

  @Override
  public void close() {
    if (!session.isTracedOnErr()) {
      session.err().println();
    }
  }
}
