package dev.multidrop.bus;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.LinkDownException;
import dev.multidrop.core.LinkListener;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.fixtures.Await;
import dev.multidrop.testkit.Fault;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LinkStatusTest extends OnASimulatedLine {
  private final List<String> events = new CopyOnWriteArrayList<>();
  private final LinkListener log =
      new LinkListener() {
        @Override
        public void onLinkDown(LinkDownException cause) {
          events.add(cause.getMessage());
        }

        @Override
        public void onLinkUp() {
          events.add("up");
          throw new IllegalStateException("a listener's fault harms nobody");
        }
      };

  @Test
  void anOutageIsToldOnceAndSoIsItsEnd() throws BusException {
    addUnit(1);
    Bus bus = bus();
    bus.addLinkListener(log);
    line.inject(Fault.unplugged());
    for (int i = 0; i < 5; i++) {
      assertThatThrownBy(() -> read(bus, 1, 0)).isInstanceOf(LinkDownException.class);
      line.advance(ofSeconds(1));
    }
    assertThat(bus.isLinkUp()).isFalse();
    assertThat(bus.isOpen()).isTrue();

    line.clearFaults();
    assertThat(read(bus, 1, 0)).isEqualTo(100);

    assertThat(bus.isLinkUp()).isTrue();
    Await.until("both are told", () -> events.size() == 2);
    assertThat(events).containsExactly(line + " is down: the simulated cable is unplugged.", "up");
  }

  @Test
  void aSilentDeviceLeavesTheLinkUpAndClosingTakesItDownWithoutAnEvent() throws BusException {
    Bus bus = bus();
    bus.addLinkListener(log);

    assertThatThrownBy(() -> read(bus, 1, 0)).isInstanceOf(NoReplyException.class);
    assertThat(bus.isLinkUp()).isTrue();
    bus.close();

    assertThat(bus.isLinkUp()).isFalse();
    line.advance(ofSeconds(1));
    assertThat(events).isEmpty();
  }

  @Test
  void aRemovedListenerHearsNothing() throws BusException {
    Bus bus = bus();
    bus.addLinkListener(log);
    bus.removeLinkListener(log);
    line.inject(Fault.unplugged());

    assertThatThrownBy(() -> read(bus, 1, 0)).isInstanceOf(LinkDownException.class);
    line.advance(ofSeconds(1));
    assertThat(events).isEmpty();
  }

  @Test
  void aBlockedListenerHoldsUpNoCallAndLaterEventsWaitForIt() throws BusException {
    addUnit(1);
    Bus bus = bus();
    Semaphore alertSent = new Semaphore(0);
    bus.addLinkListener(
        new LinkListener() {
          @Override
          public void onLinkDown(LinkDownException cause) {
            alertSent.acquireUninterruptibly();
          }
        });
    bus.addLinkListener(log);
    line.inject(Fault.unplugged());
    assertThatThrownBy(() -> read(bus, 1, 0)).isInstanceOf(LinkDownException.class);
    line.clearFaults();
    line.advance(ofSeconds(2));

    assertThat(read(bus, 1, 0)).isEqualTo(100);
    assertThat(events).isEmpty();

    alertSent.release();
    Await.until("both are told", () -> events.size() == 2);
    assertThat(events).endsWith("up");
  }
}
