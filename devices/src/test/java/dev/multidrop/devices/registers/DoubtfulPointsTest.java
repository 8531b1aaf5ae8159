package dev.multidrop.devices.registers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Unit;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.WordOrder;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Descriptions that could be taken in two ways. */
class DoubtfulPointsTest extends OnAMappedDevice {
  private static final RegisterAddress AT = Point.holding(0);

  @Test
  void aMarkerThatWouldBeMissedIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AT.signMagnitude32(WordOrder.ABCD).marker(0xFFFFFFFF, Quality.OPEN_WIRE))
        .withMessageContaining("0xFFFFFFFFL");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AT.bcd16().marker(9999, Quality.OPEN_WIRE))
        .withMessageContaining("0x9999");
  }

  @Test
  void aFloatsMarkerOfZeroCoversTheNegativeZero() throws BusException {
    var volts = AT.float32(WordOrder.ABCD).marker(0, Quality.NO_VALUE).in(Unit.VOLT);
    device.setHoldingRegisters(0, Registers.of(0x8000, 0));

    assertThat(on(RegisterMap.of(volts)).readAll().get(volts).quality())
        .isEqualTo(Quality.NO_VALUE);
  }

  @Test
  void aFlagThatTwoBitsShareIsNotWritten() {
    var flags = AT.unsigned16().flags(Map.of(0, "HEAT", 1, "HEAT", 2, "FAN")).writable();
    device.setHoldingRegisters(0, Registers.of(1));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> on(RegisterMap.of(flags)).write(flags, Set.of("HEAT")))
        .withMessageContaining("several bits");
    assertThat(device.writeCount()).isZero();
  }

  @Test
  void aFloatAtItsLimitCanBeWrittenBackButNothingBeyondIt() throws BusException {
    var volts = AT.float32(WordOrder.ABCD).writable(0, 0.1, Unit.VOLT);
    device.setHoldingRegisters(0, Registers.ofFloat32(0.1f, WordOrder.ABCD));
    MappedDevice mapped = on(RegisterMap.of(volts));

    mapped.write(volts, mapped.readAll().get(volts).value());

    assertThat(device.writeCount()).isEqualTo(1);
    assertThatIllegalArgumentException().isThrownBy(() -> mapped.write(volts, Math.nextUp(0.1f)));
  }
}
