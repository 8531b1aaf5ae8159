package dev.multidrop.core.engine;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusCall;
import dev.multidrop.core.BusException;
import dev.multidrop.core.CancelledException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.ExchangeListener;
import dev.multidrop.core.ExchangeRecord;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.Transport;
import dev.multidrop.core.internal.Listeners;
import dev.multidrop.core.spi.Exchange;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs calls: takes the line for each try, retries, reports, and turns failures into errors. */
public final class Engine {
  private static final Logger LOG = LoggerFactory.getLogger(Bus.class);

  private final List<ExchangeListener> listeners = new CopyOnWriteArrayList<>();
  private final Counters counters = new Counters();
  private final Transport transport;
  private final Rules rules;
  private final LineClock clock;
  private final LinkKeeper links;
  private final Wire wire;
  private final Arbiter arbiter;

  private Engine(Transport transport, Rules rules) {
    this.transport = transport;
    this.rules = rules;
    clock = transport.clock();
    OwedReplies owed = new OwedReplies();
    links = new LinkKeeper(transport);
    wire = new Wire(transport, rules, links, owed, counters);
    arbiter =
        new Arbiter(clock, owed, rules.replyTimeout().plus(rules.lateReplyWindow()).toNanos());
  }

  /** Opens the link, or throws. */
  public static Engine open(Transport transport, Rules rules) throws BusException {
    Engine engine = new Engine(transport, rules);
    try {
      engine.links.link();
      return engine;
    } catch (IOException e) {
      throw Errors.cannotOpen(transport, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException("Interrupted while opening " + transport, null, false);
    }
  }

  /** Runs a call. Returns the reply's value, or null if the exchange has no reply. */
  public <T> @Nullable T run(Exchange<T> exchange) throws BusException {
    Caller caller = Caller.current();
    caller.addresses(exchange.device());
    int tries = caller.mayRetry() ? rules.triesFor(exchange) : 1;
    Send<T> send = new Send<>(exchange);
    while (true) {
      attempt(caller, send);
      report(send);
      if (send.succeeded()) {
        return send.value();
      }
      if (!send.isWorthRetrying() || send.attempt >= tries) {
        throw Errors.of(send, transport, rules);
      }
      send = send.retry();
    }
  }

  private void attempt(Caller caller, Send<?> send) {
    clock.enter();
    Arbiter.Ticket ticket = arbiter.join(caller, send);
    try {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      Arbiter.Turn turn;
      while ((turn = arbiter.await(ticket)) == Arbiter.Turn.LISTEN) {
        wire.listen();
        arbiter.stepBack(ticket);
      }
      if (turn == Arbiter.Turn.SEND) {
        wire.run(send);
      }
      if (!arbiter.isOpen() && !send.succeeded() && send.answer == null) {
        send.fail(ExchangeRecord.Outcome.CANCELLED, "the bus is closed");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      send.fail(ExchangeRecord.Outcome.CANCELLED, "the thread was interrupted");
    } finally {
      arbiter.leave(ticket);
      clock.leave();
    }
  }

  private void report(Send<?> send) {
    counters.of(send.exchange.device()).count(send);
    if (!send.succeeded() && LOG.isDebugEnabled()) {
      LOG.debug("{}", Errors.of(send, transport, rules).getMessage());
    }
    if (listeners.isEmpty()) {
      return;
    }
    ExchangeRecord record = send.toRecord(clock);
    for (ExchangeListener listener : listeners) {
      Listeners.tell(() -> listener.onExchange(record));
    }
  }

  /** See {@link Bus#withDevice}. */
  public <T> T withDevice(DeviceId device, BusCall<T> steps) throws BusException {
    Caller caller = Caller.current();
    caller.addresses(device);
    clock.enter();
    try {
      if (!arbiter.reserve(caller, device)) {
        throw new CancelledException(device + ": the bus is closed", device, false);
      }
      try {
        return steps.call();
      } finally {
        arbiter.release(caller);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException(device + ": the thread was interrupted", device, false);
    } finally {
      clock.leave();
    }
  }

  /** See {@link Bus#urgently}. */
  public void urgently(BusAction steps) throws BusException {
    Caller caller = Caller.current();
    int before = caller.priority;
    caller.priority = Caller.URGENT;
    clock.enter();
    arbiter.reserveLine(caller);
    try {
      steps.run();
    } finally {
      caller.priority = before;
      arbiter.release(caller);
      clock.leave();
    }
  }

  /** Returns the counters, which any thread may read. */
  public Counters counters() {
    return counters;
  }

  /** Returns the live list of listeners. */
  public List<ExchangeListener> listeners() {
    return listeners;
  }

  /** See {@link Bus#linkLosses}. */
  public long linkLosses() {
    return links.losses();
  }

  /** See {@link Bus#isOpen}. */
  public boolean isOpen() {
    return arbiter.isOpen();
  }

  /** See {@link Bus#close}. */
  public void close() {
    arbiter.close();
    links.close();
  }
}
