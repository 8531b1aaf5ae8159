package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.fixtures.Await;
import dev.multidrop.fixtures.Resources;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.RegisterMapDevice;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PollerClosingTest extends OnASimulatedLine {
  private final RegisterMapDevice unit = addUnit(1);
  private final AtomicInteger entered = new AtomicInteger();
  private final AtomicInteger passed = new AtomicInteger();
  private Bus bus;
  private Poller poller;

  @BeforeEach
  void start() throws BusException {
    bus = bus();
    poller = Poller.start(bus);
  }

  @AfterEach
  void noThreadIsLeft() {
    poller.close();
    Await.until(
        "the poller's threads have ended",
        () -> Resources.threads().stream().noneMatch(name -> name.contains("poller")));
  }

  private CompletableFuture<Void> write(int value) {
    return poller.submit(() -> ModbusClient.of(bus, 1).writeRegister(0, value));
  }

  @ParameterizedTest(name = "on an interrupted thread: {0}")
  @ValueSource(booleans = {false, true})
  void finishingRunsTheLastCommandsInOrder(boolean interrupted) {
    poller.poll("busy", ofMillis(1), () -> read(bus, 1, 1));
    line.advance(ofMillis(50));
    var unused = write(1);
    CompletableFuture<Void> off = write(0);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }

    assertThat(poller.finishAndClose(ofSeconds(5))).isTrue();

    assertThat(Thread.interrupted()).isEqualTo(interrupted);
    assertThat(off).isCompleted();
    assertThat(unit.writeCount()).isEqualTo(2);
    assertThat(unit.holdingRegisters(0, 1)).isEqualTo(Registers.of(0));
    assertThatIllegalStateException().isThrownBy(() -> write(1));
  }

  @Test
  void finishingCancelsWhatIsLeftAtItsLimit() {
    var unused =
        poller.submit(
            () -> {
              while (true) {
                read(bus, 1, 0);
              }
            });
    CompletableFuture<Void> behind = write(0);

    assertThat(poller.finishAndClose(ofMillis(100))).isFalse();

    assertThat(behind).isCancelled();
    assertThat(unit.writeCount()).isZero();
  }

  @Test
  void finishingWithNoWorkTakesNoTime() {
    assertThatIllegalArgumentException().isThrownBy(() -> poller.finishAndClose(ofSeconds(-1)));
    assertThat(poller.finishAndClose(ofSeconds(5))).isTrue();
    assertThat(now()).isZero();
  }

  @Test
  void submittedWorkCannotWaitForItself() {
    assertThatThrownBy(poller.submit(() -> poller.finishAndClose(ofSeconds(1)))::join)
        .hasCauseInstanceOf(IllegalStateException.class);
  }

  private synchronized int passMonitor() {
    return passed.incrementAndGet();
  }

  @ParameterizedTest
  @ValueSource(strings = {"listener", "poll", "work"})
  void closingReturnsThoughTheCallerHoldsAMonitorThatIsWaitedFor(String waiter) {
    Runnable wait =
        () -> {
          entered.incrementAndGet();
          passMonitor();
        };
    synchronized (this) {
      switch (waiter) {
        case "listener" -> poller.poll("one", ofMillis(10), () -> 1, sample -> wait.run());
        case "poll" ->
            poller.poll(
                "one",
                ofMillis(10),
                () -> {
                  wait.run();
                  return 1;
                });
        default -> {
          var unused = poller.submit(() -> wait.run());
        }
      }
      line.advance(ofMillis(100));
      Await.until("it waits", () -> entered.get() == 1);

      poller.close();
      assertThat(passed).hasValue(0);
    }
    noThreadIsLeft();
    assertThat(passed).as("no event after the one that was running").hasValue(1);
  }

  private void pass(ReentrantLock lock) {
    lock.lock();
    try {
      passed.incrementAndGet();
    } finally {
      lock.unlock();
    }
  }

  @Test
  void closingReturnsThoughTheCallerHoldsALockThatAListenerWaitsFor() {
    ReentrantLock lock = new ReentrantLock();
    lock.lock();
    try {
      poller.poll("one", ofMillis(10), () -> read(bus, 1, 0), sample -> pass(lock));
      line.advance(ofMillis(100));
      Await.until("it waits", lock::hasQueuedThreads);

      poller.close();
      assertThat(passed).hasValue(0);
    } finally {
      lock.unlock();
    }
  }
}
