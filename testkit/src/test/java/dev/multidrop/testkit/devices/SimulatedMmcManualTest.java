package dev.multidrop.testkit.devices;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bytes;
import org.junit.jupiter.api.Test;

/** The example frames of the manual's section 3.5. */
class SimulatedMmcManualTest {
  private final SimulatedMmc mmc = SimulatedMmc.modbus(1);

  private void assertAnswers(String request, String reply) {
    assertThat(mmc.isAddressedBy(Bytes.hex(request))).isTrue();
    assertThat(mmc.respond(Bytes.hex(request))).isEqualTo(Bytes.hex(reply));
  }

  @Test
  void readsTheSetPoint() {
    mmc.channel(1).setSetPoint(100.0);
    assertAnswers("01 03 0000 0001 840A", "01 03 02 03E8 B8FA");
  }

  @Test
  void readsTheProcessValueWhereTheExampleHasIt() {
    mmc.liveBlockAt(0x1000, 4).setRegister(0x0029, 0);
    mmc.channel(1).holdTemperature(27);
    assertAnswers("01 04 1000 0001 350A", "01 04 02 001B F93B");
  }

  @Test
  void savesToTheEeprom() {
    assertAnswers("01 05 0000 FF00 8C3A", "01 05 0000 FF00 8C3A");
    assertThat(mmc.eepromWriteCount()).isEqualTo(1);
  }

  @Test
  void setsTheInputType() {
    mmc.setRegister(0x0024, 0);
    assertAnswers("01 06 0024 0001 0801", "01 06 0024 0001 0801");
    assertThat(mmc.register(0x0024)).isEqualTo(1);
  }

  @Test
  void setsBothLimits() {
    assertAnswers("01 10 002B 0002 04 0000 03E8 B0BA", "01 10 002B 0002 31C0");
    assertThat(mmc.register(0x002B)).isZero();
    assertThat(mmc.register(0x002C)).isEqualTo(1000);
  }

  @Test
  void doesNotHearAWrongCrcAnotherUnitOrAnotherProtocol() {
    assertThat(mmc.isAddressedBy(Bytes.hex("01 03 0000 0001 840B"))).isFalse();
    assertThat(SimulatedMmc.modbus(2).isAddressedBy(Bytes.hex("01 03 0000 0001 840A"))).isFalse();
    assertThat(mmc.isAddressedBy(Bytes.ascii("$012\r"))).isFalse();
    assertThat(mmc.isAddressedBy(Bytes.EMPTY)).isFalse();
  }
}
