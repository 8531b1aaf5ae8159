package dev.multidrop.devices.registers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.BusException;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.WordOrder;
import java.math.BigDecimal;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each type of point, from literal registers. */
class PointTypesTest extends OnAMappedDevice {
  private static final RegisterAddress AT = Point.input(0);

  private <T> T read(Point<T> point, int... registers) throws BusException {
    device.setInputRegisters(0, Registers.of(registers));
    return on(RegisterMap.of(point)).readAll().get(point);
  }

  private double value(StoredNumber number, int... registers) throws BusException {
    return read(number.in(Unit.NONE), registers).value();
  }

  private Quality quality(StoredNumber number, int... registers) throws BusException {
    return read(number.in(Unit.NONE), registers).quality();
  }

  @Test
  void wholeNumbersKeepTheirSignAndWidth() throws BusException {
    assertThat(value(AT.unsigned16(), 0xFFFE)).isEqualTo(65_534);
    assertThat(value(AT.signed16(), 0xFFFE)).isEqualTo(-2);
    assertThat(value(AT.unsigned32(WordOrder.CDAB), 0xFFFE, 0xFFFF)).isEqualTo(4_294_967_294.0);
    assertThat(value(AT.signed32(WordOrder.ABCD), 0xFFFF, 0xFFFE)).isEqualTo(-2);
    assertThat(value(AT.signed64(WordOrder.ABCD), -1, -1, -1, 0xFFFE)).isEqualTo(-2);
    assertThat(value(AT.unsigned64(WordOrder.ABCD), 0x8000, 0, 0, 0)).isEqualTo(0x1p63);
  }

  @Test
  void anExactNumberKeepsAllItsDigits() throws BusException {
    assertThat(read(AT.unsigned64(WordOrder.ABCD).scale(0.001).exact(), -1, -1, -1, -1))
        .isEqualTo(new BigDecimal("18446744073709551.615"));
    assertThat(read(AT.unsigned16().scale(10).exact(), 12)).isEqualTo(new BigDecimal("120"));
    assertThatThrownBy(() -> read(AT.unsigned16().marker(-1, Quality.DISABLED).exact(), 0xFFFF))
        .hasMessageContaining("DISABLED");
  }

  @Test
  void signAndMagnitudeIsNotTwosComplement() throws BusException {
    assertThat(value(AT.signMagnitude16(), 0x8005)).isEqualTo(-5);
    assertThat(value(AT.signMagnitude16(), 0x7FFF)).isEqualTo(32_767);
    assertThat(read(AT.signMagnitude16().in(Unit.NONE), 0x8000)).isEqualTo(number(0));
    assertThat(value(AT.signMagnitude32(WordOrder.ABCD), 0x8001, 0)).isEqualTo(-65_536);
  }

  @Test
  void bcdHasOnlyDecimalDigits() throws BusException {
    assertThat(value(AT.bcd16(), 0x0934)).isEqualTo(934);
    assertThat(value(AT.bcd32(WordOrder.CDAB).scale(0.01), 0x5678, 0x9234)).isEqualTo(923_456.78);
    assertThatThrownBy(() -> value(AT.bcd16(), 0x12E4))
        .isInstanceOf(BusException.class)
        .hasMessageContainingAll("input register 0", "0x12E4 is not BCD");
  }

  @Test
  void scaleComesBeforeOffsetAndAddsNoBinaryNoise() throws BusException {
    assertThat(value(AT.signed16().scale(0.1), 3)).isEqualTo(0.3);
    assertThat(value(AT.unsigned16().offset(-40).scale(0.1), 615)).isEqualTo(21.5);
  }

  @ParameterizedTest
  @ValueSource(ints = {0x8000, -32_768})
  void aMarkerIsTheSameSignedOrUnsigned(int marker) throws BusException {
    StoredNumber probe =
        AT.signed16()
            .scale(0.1)
            .marker(marker, Quality.OPEN_WIRE)
            .marker(0x7FFF, Quality.OVER_RANGE);
    assertThat(quality(probe, 0x8000)).isEqualTo(Quality.OPEN_WIRE);
    assertThat(quality(probe, 0x7FFF)).isEqualTo(Quality.OVER_RANGE);
    assertThat(value(probe, 0x8001)).isEqualTo(-3276.7);
  }

  @Test
  void everyTypeTakesAMarker() throws BusException {
    Quality off = Quality.DISABLED;
    assertThat(quality(AT.unsigned32(WordOrder.CDAB).marker(0x80000000, off), 0, 0x8000))
        .isEqualTo(off);
    assertThat(quality(AT.unsigned64(WordOrder.ABCD).marker(-1, off), -1, -1, -1, -1))
        .isEqualTo(off);
    assertThat(quality(AT.bcd16().marker(0xFFFF, off), 0xFFFF)).isEqualTo(off);
    assertThat(quality(AT.signMagnitude16().marker(-999, off), 0x83E7)).isEqualTo(off);
    StoredNumber real = AT.float32(WordOrder.ABCD);
    assertThat(quality(real.marker(-9999, off), 0xC61C, 0x3C00)).isEqualTo(off);
    assertThat(quality(real.marker(-999.9, off), 0xC479, 0xF99A)).isEqualTo(off);
    assertThat(quality(real.marker(0x7FC00000, off), 0x7FC0, 0)).isEqualTo(off);
  }

  @Test
  void aFloatThatIsNotFiniteHasAQuality() throws BusException {
    StoredNumber real = AT.float32(WordOrder.ABCD);
    assertThat(value(real, 0x4366, 0x8000)).isEqualTo(230.5);
    assertThat(quality(real, 0xFFFF, 0xFFFF)).isEqualTo(Quality.NO_VALUE);
    assertThat(quality(real, 0x7F80, 0)).isEqualTo(Quality.OVER_RANGE);
    assertThat(quality(real, 0xFF80, 0)).isEqualTo(Quality.UNDER_RANGE);
    assertThat(quality(real.scale(-1), 0x7F80, 0)).isEqualTo(Quality.UNDER_RANGE);
    assertThat(quality(AT.float64(WordOrder.ABCD), 0x7FF8, 0, 0, 0)).isEqualTo(Quality.NO_VALUE);
    assertThat(quality(AT.float64(WordOrder.ABCD).scale(10), 0x7FEF, -1, -1, -1))
        .isEqualTo(Quality.OVER_RANGE);
  }

  @Test
  void anUnknownCodeIsAnErrorThatListsTheKnownOnes() throws BusException {
    Point<Mode> mode = AT.signed16().codes(MODES).named("mode");
    assertThat(read(mode, 0xFFFF)).isEqualTo(Mode.REVERSE);
    assertThatThrownBy(() -> read(mode, 7))
        .hasMessageContainingAll("mode (input register 0)", "7 is none of [-1, 0, 1]");
    assertThat(read(AT.bcd16().codes(Map.of(12, Mode.STOP)), 0x12)).isEqualTo(Mode.STOP);
  }

  @Test
  void flagsAndBitsCountFromTheLeastSignificant() throws BusException {
    assertThat(read(AT.unsigned16().flags(ALARMS), 0x8002)).containsExactly(Alarm.STALLED);
    assertThat(read(AT.unsigned16().flags(ALARMS), 0x7FFE)).isEmpty();
    assertThat(read(AT.unsigned32(WordOrder.CDAB).bit(17), 0, 2)).isTrue();
    assertThat(read(AT.unsigned32(WordOrder.CDAB).bit(1), 0, 2)).isFalse();
  }

  @Test
  void textLosesItsPadding() throws BusException {
    assertThat(read(AT.text(3, WordOrder.ABCD), 0x5344, 0x4D20, 0x2020)).isEqualTo("SDM");
    assertThat(read(AT.text(2, WordOrder.BADC), 0x4453, 0x004D)).isEqualTo("SDM");
    assertThat(read(AT.characters(5), 0x53, 0x44, 0x20, 0, 0x4D)).isEqualTo("SD");
    assertThatThrownBy(() -> read(AT.characters(1), 0x5344)).hasMessageContaining("1..255");
  }

  @Test
  void aLargeCounterIsPrintedWithAllItsWholeDigits() {
    assertThat(Reading.of(12_345_678.9, Unit.KILOWATT_HOUR)).hasToString("12345678.9 kWh");
    assertThat(Reading.of(230.1f, Unit.VOLT)).hasToString("230.1 V");
  }

  @Test
  void aDescriptionThatCannotBeRightIsRefusedAtOnce() {
    assertThatThrownBy(() -> Point.input(65_536)).hasMessageContaining("0..65535");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Point.input(65_535).float32(WordOrder.ABCD));
    assertThatThrownBy(() -> AT.signed16().scale(0)).hasMessageContaining("cannot be zero");
    assertThatThrownBy(() -> AT.signed16().offset(Double.NaN)).hasMessageContaining("offset");
    assertThatThrownBy(() -> AT.signed16().marker(0x10000, Quality.OPEN_WIRE))
        .hasMessageContaining("-32768..65535");
    assertThatThrownBy(() -> AT.signed16().marker(-999.9, Quality.OPEN_WIRE))
        .hasMessageContaining("before scaling");
    assertThatThrownBy(() -> AT.signed16().marker(0, Quality.OK))
        .hasMessageContaining("cannot be OK");
    assertThatThrownBy(() -> AT.signed16().bit(16)).hasMessageContaining("0..15");
    assertThatThrownBy(() -> AT.signed16().scale(2).codes(MODES))
        .hasMessageContaining("without scale");
    assertThatThrownBy(() -> AT.signed16().writable(0, 1, Unit.NONE))
        .hasMessageContaining("cannot be written");
    assertThatThrownBy(() -> Point.discreteInput(0).writable())
        .hasMessageContaining("cannot be written");
    assertThatThrownBy(() -> Point.holding(0).signed16().writable(1, 0, Unit.NONE))
        .hasMessageContaining("upper limit");
    assertThatThrownBy(() -> Point.holding(0).signed16().in(Unit.NONE).writable())
        .hasMessageContaining("needs limits");
    assertThatThrownBy(() -> on(RegisterMap.of(AT.text(9, WordOrder.ABCD)).maxCount(8)))
        .hasMessageContainingAll("input registers 0 to 8", "1..8");
  }
}
