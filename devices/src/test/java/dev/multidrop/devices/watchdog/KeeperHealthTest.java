package dev.multidrop.devices.watchdog;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceId;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.HostWatchdog;
import dev.multidrop.fixtures.Await;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.devices.SimulatedEx9000.Dialect;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class KeeperHealthTest extends WithThreeRelayModules {
  private final Object lock = new Object();
  private final AtomicInteger entered = new AtomicInteger();

  /** Trips one module by cutting it off until its watchdog runs out. */
  private void trip(WatchdogKeeper keeper, int index) {
    var cut = line.inject(modules.get(index), Fault.offline());
    runFor(keeper, ofSeconds(6));
    cut.remove();
    assertThat(modules.get(index).isWatchdogTripped()).isTrue();
  }

  private WatchdogKeeper startWithAListenerThatNeedsTheLock() throws BusException {
    return start(
        ofAll(TIMEOUT)
            .listener(
                new WatchdogListener() {
                  @Override
                  public void onTrip(DeviceId module) {
                    entered.incrementAndGet();
                    synchronized (lock) {
                      events.add(module + " tripped");
                    }
                  }
                }));
  }

  @Test
  void aKeeperIsInOrderUntilTheCableIsOutAndAgainOnceItIsBack() throws BusException {
    WatchdogKeeper keeper = start(ofSeconds(20));
    assertThat(keeper.isInOrder()).isTrue();
    runFor(keeper, ofSeconds(62));
    assertThat(keeper.isInOrder()).isTrue();
    assertThat(keeper.lastCheckAge()).isBetween(ofSeconds(1), ofSeconds(2));

    line.inject(Fault.unplugged());
    runFor(keeper, ofSeconds(4));
    assertThat(keeper.isInOrder()).as("a feed fails long before the next check").isFalse();

    line.clearFaults();
    runFor(keeper, ofSeconds(4));
    assertThat(keeper.isInOrder()).isTrue();
    keeper.close(OnClose.DISARM);
    assertThat(keeper.isInOrder()).isFalse();
  }

  @Test
  void theAgeOfTheLastCheckIsThatOfTheModuleNotHeardForLongest() throws BusException {
    WatchdogKeeper keeper = start(TIMEOUT);
    runFor(keeper, ofSeconds(6));
    line.inject(modbus, Fault.dropReply());
    runFor(keeper, ofSeconds(30));

    assertThat(keeper.lastCheckAge()).isBetween(ofSeconds(30), ofSeconds(31));
    assertThat(keeper.unreachable()).containsExactly(id(2));
    assertThat(keeper.isInOrder()).isFalse();
  }

  @Test
  void aKeeperWhoseChecksAreOverdueIsNotInOrder() throws BusException {
    WatchdogKeeper keeper = start(TIMEOUT);
    runFor(keeper, ofSeconds(2));

    bus.urgently(() -> runFor(keeper, ofSeconds(16)));

    assertThat(keeper.isFeeding()).isTrue();
    assertThat(keeper.unreachable()).isEmpty();
    assertThat(keeper.isInOrder()).isFalse();
  }

  @Test
  void eachMissedCheckInIsReportedOnceAndWhenItsLimitPasses() throws BusException {
    WatchdogKeeper keeper = start(ofAll(TIMEOUT).checkInWithin(ofSeconds(3)));
    runFor(keeper, ofSeconds(20));
    assertThat(missedCheckIns).isEmpty();

    for (int lapse = 0; lapse < 2; lapse++) {
      keeper.checkIn();
      Duration limit = now().plusSeconds(3);
      line.advance(ofSeconds(lapse == 0 ? 4 : 60));

      assertThat(keeper.isInOrder()).isFalse();
      assertThat(missedCheckIns).hasSize(lapse + 1);
      assertThat(missedCheckIns.get(lapse)).isBetween(limit, limit.plusMillis(100));
    }
  }

  @Test
  void oneModulesTripCanBeClearedAlone() throws BusException {
    WatchdogKeeper keeper = start(TIMEOUT);
    line.advance(ofSeconds(11));
    runFor(keeper, ofSeconds(6));

    keeper.clearAndRearmModule(id(1));
    runFor(keeper, ofSeconds(12));

    assertThat(keeper.tripped()).containsExactlyInAnyOrder(id(0), id(2));
    assertThat(modules)
        .map(module -> module.isWatchdogTripped())
        .containsExactly(true, false, true);
    assertThat(checked.isWatchdogArmed()).isTrue();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> keeper.clearAndRearmModule(new DeviceId("DCON", "09")))
        .withMessageContainingAll("DCON device 09", "Modbus device 3");
  }

  @Test
  void aBlockedListenerHidesNoLaterTripAndIsToldOfItAfterwards() throws BusException {
    WatchdogKeeper keeper = startWithAListenerThatNeedsTheLock();
    synchronized (lock) {
      trip(keeper, 0);
      runFor(keeper, ofSeconds(10));
      assertThat(entered).hasValue(1);

      trip(keeper, 2);
      line.inject(checked, Fault.dropReply());
      runFor(keeper, ofSeconds(20));
      assertThat(keeper.tripped()).containsExactlyInAnyOrder(id(0), id(2));
      assertThat(keeper.unreachable()).containsExactly(id(1));
    }
    Await.until("both are reported", () -> events.size() == 2);
    assertThat(events).containsExactly("DCON device 01 tripped", "Modbus device 3 tripped");
  }

  @ParameterizedTest
  @EnumSource
  void closingReturnsThoughTheCallerHoldsALockThatTheListenerWaitsFor(OnClose how)
      throws BusException {
    WatchdogKeeper keeper = startWithAListenerThatNeedsTheLock();
    synchronized (lock) {
      trip(keeper, 0);
      runFor(keeper, ofSeconds(10));
      assertThat(entered).hasValue(1);

      keeper.close(how);
    }
    assertThat(modbus.isWatchdogArmed()).isEqualTo(how == OnClose.FALL_SAFE);
  }

  @Test
  void aTripIsNoticedAmongPollsAndSubmittedWorkThatFillTheLine() throws BusException {
    WatchdogKeeper keeper = start(TIMEOUT);
    try (Poller poller = Poller.start(bus)) {
      for (int address = 5; address < 9; address++) {
        line.add(SimulatedEx9017.dcon(address));
        poller.poll("inputs", ofMillis(1), Ex9017.dcon(bus, address)::readAll);
      }
      trip(keeper, 2);
      for (int i = 0; i < 1000; i++) {
        var unused =
            poller.submit(
                () -> {
                  keeper.checkIn();
                  return relays.get(0).readAll();
                });
      }
      runFor(keeper, ofSeconds(12));

      assertThat(keeper.tripped()).containsExactly(id(2));
    }
  }

  @Test
  void afterALongHangTheKeeperIsNeverInOrderUntilTheTripsAreFoundAndCleared() throws BusException {
    WatchdogKeeper keeper = start(ofAll(ofSeconds(20)).checkInWithin(ofSeconds(3)));
    line.advance(ofSeconds(25));
    assertThat(modules).allMatch(module -> module.isWatchdogTripped());
    assertThat(keeper.tripped()).isEmpty();

    for (int step = 0; step < 200; step++) {
      keeper.checkIn();
      assertThat(keeper.isInOrder()).isFalse();
      line.advance(ofMillis(100));
    }

    keeper.clearAndRearm();
    assertThat(keeper.isInOrder()).isTrue();
  }

  @Test
  void anExchangeListenerThatInterruptsTheFeedingThreadDoesNotEndTheFeeds() throws BusException {
    WatchdogKeeper keeper = start(TIMEOUT);
    bus.addListener(
        exchange -> {
          if (Thread.currentThread().getName().equals("multidrop-watchdog")
              && entered.getAndIncrement() == 0) {
            Thread.currentThread().interrupt();
          }
        });

    runFor(keeper, ofSeconds(20));

    assertThat(modules).allMatch(module -> module.watchdogTrips() == 0);
    assertThat(keeper.isInOrder()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWatchdogThatCannotTellItIsOffIsArmedAgainAfterAnotherFacadeLeftItOff(boolean byATrip)
      throws BusException {
    modbus.setDialects(Dialect.WATCHDOG_COIL_UNREADABLE);
    WatchdogKeeper keeper = start(TIMEOUT);
    HostWatchdog other = Ex9067D.modbus(bus, 3).watchdog();
    if (byATrip) {
      trip(keeper, 2);
      other.clearTrip();
    } else {
      other.disarm();
    }
    assertThat(modbus.isWatchdogArmed()).isFalse();

    runFor(keeper, ofSeconds(20));

    assertThat(modbus.isWatchdogArmed()).isTrue();
  }
}
