package dev.multidrop.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.junit.MultidropExtension;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(MultidropExtension.class)
class RegisterMapDeviceTest {
  private final RegisterMapDevice device = new RegisterMapDevice(1);
  private ModbusClient client;

  @BeforeEach
  void connect(SimulatedLine line, Bus bus) {
    line.add(device);
    client = ModbusClient.of(bus, 1);
  }

  private static void assertRefused(int code, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(RefusedException.class, e -> assertThat(e.code()).hasValue(code));
  }

  @Test
  void aFilledRangeEndsWhereItWasToldTo() throws BusException {
    device
        .fillInputRegisters(10, 2, -1)
        .fillHoldingRegisters(10, 2, 5)
        .fillCoils(10, 2, true)
        .fillDiscreteInputs(10, 2, false);

    assertThat(client.readInputRegisters(10, 2)).isEqualTo(Registers.of(0xFFFF, 0xFFFF));
    assertThat(client.readHoldingRegisters(10, 2)).isEqualTo(Registers.of(5, 5));
    assertThat(client.readCoils(10, 2)).isEqualTo(Bits.of(true, true));
    assertThat(client.readDiscreteInputs(10, 2)).isEqualTo(Bits.of(false, false));
    assertRefused(2, () -> client.readInputRegisters(10, 3));
    assertThatIllegalArgumentException().isThrownBy(() -> device.fillCoils(65_535, 2, true));
  }

  @Test
  void aReadBeyondTheLimitGetsException03AndWritesNothing() throws BusException {
    device.fillInputRegisters(0, 9, 0).fillHoldingRegisters(0, 9, 0).setMaxCount(4);

    assertThat(client.readInputRegisters(0, 4).size()).isEqualTo(4);
    assertRefused(3, () -> client.readInputRegisters(0, 5));
    assertRefused(3, () -> client.readHoldingRegisters(0, 5));
    assertRefused(3, () -> client.readWriteRegisters(0, 5, 0, Registers.of(1)));
    assertThat(device.holdingRegisters(0, 9)).isEqualTo(Registers.of(new int[9]));
  }

  @Test
  void aSupplierIsAskedOnceInEachReadThatTouchesItUntilItIsReplaced() throws BusException {
    AtomicInteger asked = new AtomicInteger();
    device
        .fillInputRegisters(0, 1, 9)
        .supplyInputRegisters(1, 2, () -> Registers.of(asked.incrementAndGet(), asked.get()));

    assertThat(client.readInputRegisters(0, 1)).isEqualTo(Registers.of(9));
    assertThat(client.readInputRegisters(0, 3)).isEqualTo(Registers.of(9, 1, 1));
    assertThat(client.readInputRegisters(2, 1)).isEqualTo(Registers.of(2));
    device.setInputRegisters(1, Registers.of(7, 8));
    assertThat(client.readInputRegisters(1, 2)).isEqualTo(Registers.of(7, 8));
  }

  @Test
  void everyTableTakesASupplier() throws BusException {
    device
        .supplyCoil(0, () -> true)
        .supplyDiscreteInput(0, () -> device.coils(0, 1).get(0))
        .supplyHoldingRegisters(0, 1, () -> Registers.of(4));

    assertThat(client.readDiscreteInputs(0, 1)).isEqualTo(Bits.of(true));
    assertThat(client.readHoldingRegisters(0, 1)).isEqualTo(Registers.of(4));
  }

  @Test
  void aSupplierOfTheWrongLengthIsReported() {
    device.supplyHoldingRegisters(0, 2, () -> Registers.of(4));

    assertThatThrownBy(() -> device.holdingRegisters(0, 1))
        .hasMessageContaining("gave 1 registers, not 2");
  }

  @Test
  void aReactionSeesEveryKindOfWriteByAMasterAndNoOther() throws BusException {
    List<Object> seen = new ArrayList<>();
    device
        .fillHoldingRegisters(0, 3, 0)
        .onRegisterWrite(1, 2, seen::add)
        .fillCoils(0, 2, false)
        .onCoilWrite(1, seen::add);

    device.setHoldingRegisters(1, Registers.of(9));
    client.writeRegister(0, 1);
    client.writeRegister(2, 2);
    client.writeRegisters(0, Registers.of(3, 4));
    client.maskWriteRegister(1, 0xFFFE, 1);
    client.writeCoil(0, true);
    client.writeCoils(0, Bits.of(false, true));

    assertThat(seen)
        .containsExactly(Registers.of(9, 2), Registers.of(4, 2), Registers.of(5, 2), true);
  }

  @Test
  void aReactionCanRefuseAWrite() {
    device
        .fillHoldingRegisters(0, 1, 5)
        .onRegisterWrite(
            0,
            1,
            written -> {
              throw new IllegalArgumentException("too fast");
            });

    assertRefused(3, () -> client.writeRegister(0, 99));
    assertThat(device.holdingRegisters(0, 1)).isEqualTo(Registers.of(5));
    assertThat(device.writeCount()).isZero();
  }
}
