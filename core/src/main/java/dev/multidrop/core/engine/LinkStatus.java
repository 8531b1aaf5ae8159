package dev.multidrop.core.engine;

import dev.multidrop.core.LinkDownException;
import dev.multidrop.core.LinkListener;
import dev.multidrop.core.internal.Listeners;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Whether the link is up, and the events that tell of a change. Safe from any thread. */
final class LinkStatus {
  private final List<LinkListener> listeners = new CopyOnWriteArrayList<>();
  private final Queue<Consumer<LinkListener>> events = new ArrayDeque<>();
  private volatile boolean up = true;
  private volatile boolean hasNews;
  private boolean telling;

  List<LinkListener> listeners() {
    return listeners;
  }

  boolean isUp() {
    return up;
  }

  synchronized void down(LinkDownException cause) {
    change(false, listener -> listener.onLinkDown(cause));
  }

  synchronized void up() {
    change(true, LinkListener::onLinkUp);
  }

  private void change(boolean up, Consumer<LinkListener> event) {
    if (this.up != up) {
      this.up = up;
      events.add(event);
      hasNews = true;
    }
  }

  /** Delivers the events in order, unless another thread is at it. Call it without the line. */
  void tell() {
    if (!hasNews || !startTelling()) {
      return;
    }
    for (var next = nextEvent(); next != null; next = nextEvent()) {
      Consumer<LinkListener> event = next;
      listeners.forEach(listener -> Listeners.tell(() -> event.accept(listener)));
    }
  }

  private synchronized boolean startTelling() {
    boolean first = !telling;
    telling = true;
    return first;
  }

  private synchronized @Nullable Consumer<LinkListener> nextEvent() {
    Consumer<LinkListener> event = events.poll();
    telling = event != null;
    hasNews = !events.isEmpty();
    return event;
  }
}
