package dev.multidrop.devices.watchdog;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusException;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two threads call without a pause, so that a direct call is always waiting for the line. */
class BusyLineTest extends WithThreeRelayModules {
  private Ex9017 addInputs(int address) {
    line.add(SimulatedEx9017.dcon(address));
    return Ex9017.dcon(bus, address);
  }

  private void startTwoBusyThreads(boolean reserving) {
    for (Ex9017 inputs : List.of(addInputs(5), addInputs(6))) {
      BusAction read = inputs::readAll;
      BusAction call = reserving ? () -> bus.withDevice(inputs.id(), read) : read;
      bus.clock()
          .start(
              "busy",
              () -> {
                while (bus.isOpen()) {
                  var unused = catchThrowable(call::run);
                }
              });
    }
  }

  @ParameterizedTest(name = "in withDevice: {0}")
  @ValueSource(booleans = {false, true})
  void theKeeperNoticesATripAndADeadModule(boolean reserving) throws BusException {
    WatchdogKeeper keeper = start(TIMEOUT);
    startTwoBusyThreads(reserving);
    var cut = line.inject(plain, Fault.offline());
    runFor(keeper, ofSeconds(6));
    cut.remove();
    line.inject(modbus, Fault.offline());

    runFor(keeper, ofSeconds(30));

    assertThat(keeper.tripped()).contains(id(0));
    assertThat(keeper.unreachable()).containsExactly(id(2));
    assertThat(checked.watchdogTrips()).isZero();
  }

  @ParameterizedTest(name = "in withDevice: {0}")
  @ValueSource(booleans = {false, true})
  void aKeeperOfHealthyModulesStaysInOrder(boolean reserving) throws BusException {
    WatchdogKeeper keeper = start(TIMEOUT);
    startTwoBusyThreads(reserving);

    for (int i = 0; i < 30; i++) {
      runFor(keeper, ofSeconds(2));
      assertThat(keeper.isInOrder()).as("with checks %s old", keeper.lastCheckAge()).isTrue();
    }
  }

  @ParameterizedTest(name = "in withDevice: {0}")
  @ValueSource(booleans = {false, true})
  void everyPollAndSubmittedWorkGetTheirTurns(boolean reserving) {
    startTwoBusyThreads(reserving);
    List<AtomicInteger> counts = new ArrayList<>();
    try (Poller poller = Poller.start(bus)) {
      for (int address = 7; address < 10; address++) {
        AtomicInteger count = new AtomicInteger();
        counts.add(count);
        poller.poll(
            "inputs",
            ofMillis(100),
            addInputs(address)::readAll,
            sample -> count.incrementAndGet());
      }
      var work = poller.submit(() -> relays.get(2).set(0, true));

      line.advance(ofSeconds(60));

      assertThat(work).isCompleted();
      assertThat(counts).allMatch(count -> count.get() >= 5);
    }
  }
}
