package dev.multidrop.devices.scan;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a scan says of the things that it heard and did not find. */
class OverheardTest {
  private final SimulatedLine line = SimulatedLine.withManualClock();
  private final BusScan scan = BusScan.of(List.of(line)).addresses(1, 2);

  @Test
  void aDeviceThatWasLateOnceIsAskedAgainAndFound() throws BusException {
    line.add(SimulatedEx9067D.dcon(1));
    line.inject(Fault.delay(ofMillis(150)).once());

    assertThat(scan.run()).map(FoundDevice::address).containsExactly(1);
    assertThat(scan.overheard()).isEmpty();
  }

  @Test
  void aDeviceThatIsAlwaysLateIsNamedEvenAtTheLastAddress() throws BusException {
    line.add(SimulatedEx9067D.modbus(2)).setTurnaround(ofMillis(700));

    assertThat(scan.run()).isEmpty();
    assertThat(scan.overheard())
        .singleElement()
        .asString()
        .contains("Modbus device 2 answered, but after");
  }

  @Test
  void aClashIsNotAlsoBlamedOnTheBaudRate() throws BusException {
    line.add(SimulatedEx9067D.dcon(1));
    line.add(SimulatedEx9067D.dcon(1));

    assertThat(scan.run()).singleElement().matches(FoundDevice::isLikelyAddressClash);
    assertThat(scan.overheard()).isEmpty();
  }

  @Test
  void aSecondMasterIsNamed() throws BusException {
    line.inject(Fault.secondMaster(Bytes.ascii("$092\r")).once());

    assertThat(scan.run()).isEmpty();
    assertThat(scan.overheard()).singleElement().asString().contains("second master");
  }
}
