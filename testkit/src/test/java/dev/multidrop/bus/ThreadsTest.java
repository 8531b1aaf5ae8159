package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusCall;
import dev.multidrop.core.BusException;
import dev.multidrop.core.CancelledException;
import dev.multidrop.core.internal.Threads;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.fixtures.Await;
import dev.multidrop.fixtures.Resources;
import dev.multidrop.fixtures.Rig;
import dev.multidrop.fixtures.Route;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.rtu.RtuCodec;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.ScriptedDevice;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.Traffic;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ThreadsTest {
  private static final Duration FOREVER = Duration.ofHours(1);

  @ParameterizedTest
  @EnumSource(Route.class)
  void thirtyTwoThreadsEachGetTheirOwnAnswers(Route route) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(32);
    try (Rig rig = route.open()) {
      rig.line()
          .add(
              new RegisterMapDevice(1)
                  .setInputRegisters(0, Registers.of(IntStream.range(0, 32).toArray())))
          .setTurnaround(Duration.ZERO);
      ScriptedDevice modules = rig.line().add(new ScriptedDevice());
      modules.setTurnaround(Duration.ZERO);
      List<Callable<Set<Object>>> callers = new ArrayList<>();
      for (int i = 0; i < 32; i++) {
        int own = i;
        modules.whenever("#" + DconCodec.hex(own) + "0", ">+00.0" + DconCodec.hex(own));
        callers.add(
            () -> {
              Set<Object> answers = new HashSet<>();
              for (int round = 0; round < 5; round++) {
                answers.add(ModbusClient.of(rig.bus(), 1).readInputRegisters(own, 1).unsigned(0));
                answers.add(DconClient.of(rig.bus(), own).execute(Frames.analogInput()));
              }
              return answers;
            });
      }

      List<Future<Set<Object>>> results = pool.invokeAll(callers);

      for (int i = 0; i < 32; i++) {
        assertThat(results.get(i).get()).containsExactlyInAnyOrder(i, "+00.0" + DconCodec.hex(i));
      }
      assertThat(rig.line().traffic().requests()).hasSize(320);
    } finally {
      pool.shutdownNow();
    }
  }

  @Test
  void callersThatNeverLetUpTakeTurns() throws BusException {
    SimulatedLine line = SimulatedLine.withManualClock();
    try (Bus bus = Bus.open(line)) {
      for (int unit = 1; unit <= 8; unit++) {
        line.add(new RegisterMapDevice(unit).setCoils(0, Bits.of(true)));
        ModbusClient client = ModbusClient.of(bus, unit);
        OnASimulatedLine.callWithoutEnd(bus, () -> client.readCoils(0, 1));
      }

      line.advance(ofSeconds(10));

      assertThat(bus.statistics().values())
          .hasSize(8)
          .allSatisfy(counters -> assertThat(counters.requests()).isBetween(60L, 61L));
    }
  }

  @Test
  void stepsOnOneDeviceDoNotInterleave() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(8);
    try (Rig rig = Route.MEMORY.open()) {
      RegisterMapDevice counter =
          rig.line().add(new RegisterMapDevice(1).setHoldingRegisters(0, Registers.of(0)));
      ModbusClient client = ModbusClient.of(rig.bus(), 1);
      BusCall<Integer> increment =
          () -> {
            int next =
                rig.bus()
                        .withDevice(client.id(), () -> client.readHoldingRegisters(0, 1))
                        .unsigned(0)
                    + 1;
            client.writeRegister(0, next);
            return next;
          };

      pool.invokeAll(
          Collections.<Callable<Integer>>nCopies(
              200, () -> rig.bus().withDevice(client.id(), increment)));

      assertThat(counter.holdingRegisters(0, 1).unsigned(0)).isEqualTo(200);
    } finally {
      pool.shutdownNow();
    }
  }

  /** A call on a thread of its own, with its error and whether it was left interrupted. */
  private record Waiting(Thread thread, CompletableFuture<Throwable> error, AtomicBoolean flagged) {
    static Waiting in(BusAction call) {
      CompletableFuture<Throwable> error = new CompletableFuture<>();
      AtomicBoolean flagged = new AtomicBoolean();
      Thread thread =
          new Thread(
              () -> {
                Throwable thrown = catchThrowable(call::run);
                flagged.set(Thread.currentThread().isInterrupted());
                error.complete(thrown);
              });
      thread.start();
      return new Waiting(thread, error, flagged);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "PTY"})
  void closingEndsWaitingCallsAndLeavesNothingBehind(Route route) throws IOException {
    route.open().close();
    long descriptors = Resources.descriptors();
    List<String> threads = Resources.threads();
    try (Rig rig = route.open(bus -> bus.replyTimeout(FOREVER))) {
      Waiting onTheLine = Waiting.in(() -> ModbusClient.of(rig.bus(), 1).writeRegister(0, 1));
      Await.until("it is sent", () -> !rig.line().traffic().requests().isEmpty());
      Waiting queued = Waiting.in(() -> ModbusClient.of(rig.bus(), 2).writeRegister(0, 1));
      Await.until("it waits", () -> queued.thread().getState() == Thread.State.WAITING);

      rig.bus().close();

      assertThat(onTheLine.error().join())
          .isInstanceOf(CancelledException.class)
          .hasMessageContainingAll("bus is closed", "outcome is unknown");
      assertThat(queued.error().join())
          .isInstanceOf(CancelledException.class)
          .hasMessageContaining("Nothing was sent");
      assertThatThrownBy(() -> ModbusClient.of(rig.bus(), 1).readCoils(0, 1))
          .isInstanceOf(CancelledException.class);
    }

    assertThat(Resources.threads()).isSubsetOf(threads.isEmpty() ? List.of("") : threads);
    Await.until("the descriptors are freed", () -> Resources.descriptors() <= descriptors);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "PTY"})
  void anInterruptEndsTheCallAndDoesNotSpoilTheNext(Route route) throws IOException {
    try (Rig rig = route.open(bus -> bus.replyTimeout(FOREVER))) {
      rig.line().add(new RegisterMapDevice(1).setInputRegisters(0, Registers.of(10, 11)));
      ModbusClient client = ModbusClient.of(rig.bus(), 1);
      rig.line().inject(Fault.delay(ofSeconds(1)).once());
      Waiting first = Waiting.in(() -> client.readInputRegisters(0, 1));
      Await.until("it is sent", () -> !rig.line().traffic().requests().isEmpty());

      first.thread().interrupt();

      assertThat(first.error().join()).isInstanceOf(CancelledException.class);
      assertThat(first.flagged()).isTrue();
      assertThat(client.readInputRegisters(1, 1).unsigned(0)).isEqualTo(11);
      assertThat(rig.bus().linkLosses()).isZero();
    }
  }

  @Test
  void anInterruptEndsACallOnALineThatKeepsTalking() throws IOException {
    try (Rig rig = Route.PTY.open(bus -> bus.replyTimeout(FOREVER))) {
      rig.line().inject(Fault.babble());
      Waiting call = Waiting.in(() -> ModbusClient.of(rig.bus(), 1).readCoils(0, 1));
      Await.until(
          "it hears junk", () -> rig.bus().statistics(RtuCodec.deviceId(1)).noiseBytes() > 0);

      call.thread().interrupt();

      Await.until("it ends", call.error()::isDone);
      assertThat(call.error().join()).isInstanceOf(CancelledException.class);
    }
  }

  @Test
  void theNextRequestDoesNotTalkOverAnInterruptedCallsReply() throws IOException {
    try (Rig rig = Route.MEMORY.open()) {
      rig.line()
          .add(new RegisterMapDevice(1).setCoils(0, Bits.of(true)))
          .setTurnaround(ofMillis(30));
      rig.line().add(new RegisterMapDevice(2).setCoils(0, Bits.of(true)));
      Thread first =
          rig.line()
              .clock()
              .start(
                  "caller",
                  () -> assertThatThrownBy(() -> ModbusClient.of(rig.bus(), 1).readCoils(0, 1)));
      rig.line().advance(ofMillis(5));
      first.interrupt();
      Threads.join(first);

      ModbusClient.of(rig.bus(), 2).readCoils(0, 1);

      List<Traffic.Entry> traffic = rig.line().traffic().entries();
      assertThat(traffic.get(2).time().minus(traffic.get(1).time()))
          .isEqualTo(Duration.ofNanos(1_750_000));
    }
  }

  @Test
  void aThreadThatIsAlreadyInterruptedSendsNothing() throws IOException {
    try (Rig rig = Route.MEMORY.open()) {
      Thread.currentThread().interrupt();
      Throwable error = catchThrowable(() -> ModbusClient.of(rig.bus(), 1).writeCoil(0, true));

      assertThat(Thread.interrupted()).isTrue();
      assertThat(error).isInstanceOf(CancelledException.class);
      assertThat(rig.line().traffic().entries()).isEmpty();
    }
  }
}
