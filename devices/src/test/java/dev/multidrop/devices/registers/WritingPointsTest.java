package dev.multidrop.devices.registers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.RefusedException;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.WordOrder;
import dev.multidrop.testkit.ScriptedDevice;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WritingPointsTest extends OnAMappedDevice {
  private static final RegisterAddress AT = Point.holding(0);

  @BeforeEach
  void createTheRegisters() {
    device.fillHoldingRegisters(0, 4, 0).fillCoils(0, 1, false);
  }

  private int stored(StoredNumber number, double min, double max, double value)
      throws BusException {
    WritableNumber point = number.writable(min, max, Unit.HERTZ);
    on(RegisterMap.of(point)).write(point, value);
    return device.holdingRegisters(0, 1).unsigned(0);
  }

  private <T> Registers stored(Point<T> readOnly, T value) throws BusException {
    WritablePoint<T> point = readOnly.writable();
    on(RegisterMap.of(point)).write(point, value);
    return device.holdingRegisters(0, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "42.5, 4250",
    "0.29, 29",
    "1.005, 101",
    "1.0049, 100",
    "-1.005, 65435",
    "-50, 60536",
    "50, 5000"
  })
  void aValueIsRoundedToTheNearestStep(double value, int register) throws BusException {
    assertThat(stored(AT.signed16().scale(0.01), -50, 50, value)).isEqualTo(register);
    assertThat(newRequests()).containsExactly("6 0+" + register);
  }

  @Test
  void roundingNeverCrossesALimit() throws BusException {
    assertThat(stored(AT.unsigned16(), 0.4, 10.6, 10.6)).isEqualTo(10);
    assertThat(stored(AT.unsigned16(), 0.4, 10.6, 0.4)).isEqualTo(1);
    assertThat(stored(AT.signed16().scale(-1), -10.6, 0, -10.6)).isEqualTo(10);
    assertThat(stored(AT.signed16().scale(100.0 / 32_767), 0, 100, 100)).isEqualTo(32_767);
    assertThatThrownBy(() -> stored(AT.unsigned16(), 0.4, 0.6, 0.5))
        .hasMessageContaining("no step");
  }

  @ParameterizedTest
  @ValueSource(doubles = {50.001, -50.001, Double.NaN, Double.POSITIVE_INFINITY})
  void aValueOutsideTheLimitsIsNotSent(double value) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> stored(AT.signed16().scale(0.01), -50, 50, value))
        .withMessageContainingAll("holding register 0", "was not written");
    assertThat(newRequests()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "unsigned16, 0, 65535, 0, 65535",
    "signed16, -32768, 32767, 32768, 32767",
    "signMagnitude16, -32767, 32767, 65535, 32767",
    "bcd16, 0, 9999, 0, 39321"
  })
  void aValueBeyondItsTypeNeverWraps(String type, int min, int max, int lowest, int highest)
      throws BusException {
    StoredNumber number =
        Map.of(
                "unsigned16",
                AT.unsigned16(),
                "signed16",
                AT.signed16(),
                "signMagnitude16",
                AT.signMagnitude16(),
                "bcd16",
                AT.bcd16())
            .get(type);
    for (double value : new double[] {min - 0.5, max + 0.5, 1e30}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> stored(number, -1e99, 1e99, value))
          .withMessageContaining(min + ".." + max);
    }
    assertThat(newRequests()).isEmpty();
    assertThat(stored(number, -1e99, 1e99, min)).isEqualTo(lowest);
    assertThat(stored(number, -1e99, 1e99, max)).isEqualTo(highest);
  }

  @Test
  void wideTypesAndMarkersAreCheckedToo() {
    assertThatThrownBy(() -> stored(AT.unsigned32(WordOrder.ABCD), -1e99, 1e99, 0x1p32))
        .hasMessageContaining("0..4294967295");
    assertThatThrownBy(() -> stored(AT.signed64(WordOrder.ABCD), -1e99, 1e99, 0x1.1p63))
        .hasMessageContaining("..9223372036854775807");
    assertThatThrownBy(() -> stored(AT.float32(WordOrder.ABCD), -1e99, 1e99, 1e39))
        .hasMessageContaining("32-bit float");
    assertThatThrownBy(() -> stored(AT.signed16().marker(999, Quality.DISABLED), 0, 1000, 999))
        .hasMessageContaining("marker for DISABLED");
    assertThat(newRequests()).isEmpty();
  }

  @Test
  void anyValueWithinItsLimitsReadsBackWithinHalfAStep() throws BusException {
    Random random = new Random(12);
    for (int i = 0; i < 300; i++) {
      WordOrder order = List.of(WordOrder.values()).get(random.nextInt(4));
      List<StoredNumber> types =
          List.of(
              AT.unsigned16(),
              AT.signed16(),
              AT.signMagnitude32(order),
              AT.bcd32(order),
              AT.signed32(order),
              AT.unsigned64(order),
              AT.float32(order),
              AT.float64(order));
      double scale = (random.nextBoolean() ? 1 : -1) * Math.pow(10, random.nextDouble(-3, 2));
      double offset = random.nextDouble(-500, 500);
      WritableNumber point =
          types.get(i % types.size()).scale(scale).offset(offset).writable(-1e9, 1e9, Unit.BAR);
      MappedDevice mapped = on(RegisterMap.of(point));
      double value = offset + scale * random.nextDouble(30_000);
      mapped.write(point, value);
      assertThat(mapped.read(point).value()).isCloseTo(value, within(Math.abs(scale) * 0.5001));
    }
  }

  @Test
  void codesTextAndExactNumbersAreWrittenWhole() throws BusException {
    assertThat(stored(AT.signed16().codes(MODES), Mode.REVERSE)).isEqualTo(Registers.of(0xFFFF, 0));
    assertThat(stored(AT.text(2, WordOrder.ABCD), "SDM")).isEqualTo(Registers.of(0x5344, 0x4D00));
    assertThat(stored(AT.unsigned32(WordOrder.CDAB).exact(), new BigDecimal("65538")))
        .isEqualTo(Registers.of(2, 1));
    assertThatThrownBy(() -> stored(AT.text(2, WordOrder.ABCD), "SDM63"))
        .hasMessageContaining("text length");
    assertThatThrownBy(() -> stored(AT.unsigned16().codes(Map.of(0, Mode.STOP)), Mode.FORWARD))
        .hasMessageContaining("FORWARD is none of [STOP]");
    assertThat(newRequests()).containsExactly("6 0+65535", "16 0+2", "16 0+2");
  }

  @Test
  void textWithOneCharacterARegisterIsPaddedAndNeverCut() throws BusException {
    device.fillHoldingRegisters(0, 2, 7);
    assertThat(stored(AT.characters(2), "Ö")).isEqualTo(Registers.of(0xD6, 0));
    assertThatThrownBy(() -> stored(AT.characters(2), "SDM")).hasMessageContaining("text length");
    assertThatThrownBy(() -> stored(AT.characters(2), "Ω")).hasMessageContaining("1..255");
  }

  @Test
  void aBitOrFlagsLeaveTheOtherBitsAlone() throws BusException {
    device.setHoldingRegisters(0, Registers.of(0x00F1, 0x1234));
    assertThat(stored(AT.unsigned16().bit(4), false)).isEqualTo(Registers.of(0x00E1, 0x1234));
    assertThat(stored(AT.unsigned16().flags(ALARMS), Set.of(Alarm.STALLED)))
        .isEqualTo(Registers.of(0x80E0, 0x1234));
    assertThat(stored(AT.unsigned32(WordOrder.ABCD).bit(0), true))
        .isEqualTo(Registers.of(0x80E0, 0x1235));
  }

  @Test
  void twoThreadsThatSetBitsOfOneRegisterLoseNone() throws Exception {
    List<WritablePoint<Boolean>> bits =
        IntStream.range(0, 16).mapToObj(bit -> AT.unsigned16().bit(bit).writable()).toList();
    MappedDevice mapped = on(RegisterMap.of(bits));
    FutureTask<Void> other =
        new FutureTask<>(
            () -> {
              for (WritablePoint<Boolean> bit : bits.subList(0, 8)) {
                mapped.write(bit, true);
              }
              return null;
            });
    new Thread(other).start();
    for (WritablePoint<Boolean> bit : bits.subList(8, 16)) {
      mapped.write(bit, true);
    }
    other.get();
    assertThat(device.holdingRegisters(0, 1)).isEqualTo(Registers.of(0xFFFF));
  }

  @Test
  void aDeviceWithoutSingleWritesGetsFunctions15And16() throws BusException {
    WritablePoint<Boolean> run = Point.coil(0).writable();
    WritableNumber speed = AT.unsigned16().writable(0, 50, Unit.HERTZ);
    RegisterMap map = RegisterMap.of(run, speed);
    on(map).write(run, false);
    on(map.withoutSingleWrites()).write(run, true);
    on(map.withoutSingleWrites()).write(speed, 42);

    assertThat(newRequests()).containsExactly("5 0+0", "15 0+1", "16 0+1");
    assertThat(on(map).readAll())
        .isEqualTo(PointValues.empty().with(run, true).with(speed, Reading.of(42, Unit.HERTZ)));
  }

  @Test
  void aRefusedFunction06NamesTheOption() {
    line.add(new ScriptedDevice())
        .expect(Bytes.hex("01 06 00 00 00 01 48 0A"), Bytes.hex("01 86 01 83 A0"));
    WritableNumber speed = AT.unsigned16().writable(0, 50, Unit.HERTZ);

    assertThatThrownBy(() -> RegisterMap.of(speed).on(ModbusClient.of(bus, 1)).write(speed, 1))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("withoutSingleWrites()");
  }

  @Test
  void anotherDevicesPointIsNotWritten() {
    WritableNumber foreign = AT.unsigned16().writable(0, 50, Unit.HERTZ);

    assertThatThrownBy(() -> on(RegisterMap.of(count(0))).write(foreign, 1))
        .hasMessageContaining("not in the register map");
    assertThat(newRequests()).isEmpty();
  }
}
