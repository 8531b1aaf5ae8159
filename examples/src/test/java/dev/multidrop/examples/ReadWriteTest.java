package dev.multidrop.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.dcon.Checksum;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import dev.multidrop.testkit.devices.SimulatedMmc;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadWriteTest extends OnASimulatedLine {
  private final RegisterMapDevice device =
      line.add(new RegisterMapDevice(5)).setHoldingRegisters(0, Registers.of(new int[16]));

  @ParameterizedTest
  @CsvSource({
    "uint16, ABCD, 65535, FF FF",
    "int16, ABCD, -2, FF FE",
    "signed16, DCBA, -2, FE FF",
    "uint32, ABCD, 4294967294, FF FF FF FE",
    "int32, CDAB, -65536, 00 00 FF FF",
    "uint64, ABCD, 18446744073709551614, FF FF FF FF FF FF FF FE",
    "int64, DCBA, -2, FE FF FF FF FF FF FF FF",
    "float32, ABCD, -21.5, C1 AC 00 00",
    "FLOAT32, cdab, 0.1, CC CD 3D CC",
    "float64, ABCD, 1.5, 3F F8 00 00 00 00 00 00"
  })
  void everyTypeIsWrittenAndReadInItsLayout(String type, String order, String value, String bytes) {
    String place = " --unit 5 --holding 8 --as " + type + " --order " + order;

    assertThat(run("write" + place + " " + value).lines().get(0)).startsWith("Wrote " + value);

    assertThat(requests().get(0)).contains(bytes);
    assertThat(run("read" + place).lines()).endsWith("8 " + value + " " + bytes);
  }

  @Test
  void countIsInRegistersWhateverTheType() {
    device.setHoldingRegisters(8, Registers.of(0x41AC, 0, 0x3FC0, 0));

    assertThat(run("read --unit 5 --holding 8 --count 2 --as float32").lines())
        .containsExactly("HOLDING VALUE BYTES", "8 21.5 41 AC 00 00");
    assertThat(run("read --unit 5 --holding 0x08 --count 4 --as float32").lines())
        .endsWith("10 1.5 3F C0 00 00");
  }

  @Test
  void textIsPaddedToWholeRegisters() {
    run("write --unit 5 --holding 0 --as text @BC").lines();

    assertThat(run("read --unit 5 --holding 0 --count 2 --as text").lines())
        .endsWith("0 \"@BC\" 40 42 43 00");
  }

  @Test
  void theOtherThreeTablesAreReached() {
    device.setInputRegisters(3, Registers.of(230));
    device.setCoils(0, Bits.of(false, false, false));
    device.setDiscreteInputs(7, Bits.of(true, false));

    run("write --unit 5 --coil 1 on 1").lines();
    run("write --unit 5 --coil 2 off").lines();

    assertThat(run("read --unit 5 --coil 0 --count 3").lines()).endsWith("0 0", "1 1", "2 0");
    assertThat(run("read --unit 5 --discrete 7 --count 2").lines()).endsWith("7 1", "8 0");
    assertThat(run("read --unit 5 --input 3").lines()).endsWith("3 230 00 E6");
  }

  @Test
  void oneRegisterGoesByFunction06UnlessMultipleIsAsked() {
    run("write --unit 5 --holding 2 77").lines();
    run("write --unit 5 --holding 2 077 --multiple").lines();

    assertThat(requests().get(0)).startsWith("05 06 00 02 00 4D");
    assertThat(requests().get(1)).startsWith("05 10 00 02 00 01 02 00 4D");
  }

  @Test
  void aManualsReferenceNumberIsExplained() {
    assertThat(run("read --unit 5 --holding 40009").failure(1)).contains("40009 is address 8");
  }

  @Test
  void rawSendsModbusAndPrintsTheReplyWithoutBeingToldItsLength() {
    device.setHoldingRegisters(0, Registers.of(0x1234));

    assertThat(run("raw --unit 5 03 0000 0x0001").lines()).containsExactly("03 02 12 34");
    assertThat(run("raw --unit 5 03 0100 0001").failure(1)).contains("02");
  }

  @Test
  void rawSendsDconAsTheManualsWriteIt() {
    SimulatedEx9067D relays = line.add(SimulatedEx9067D.dcon(0x0A));
    line.add(SimulatedEx9017.dcon(2, Checksum.ON));

    assertThat(run("raw @0A05").lines()).containsExactly(">");
    assertThat(relays.outputs()).isEqualTo(5);
    assertThat(run("raw $AAM --dcon 2 --checksum").lines()).containsExactly("!029017");
    assertThat(run("raw ~**").lines().get(0)).startsWith("Sent");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--unit 3", "--dcon 3"})
  void relaySwitchesOneOrAllAndShowsThem(String which) {
    SimulatedEx9067D relays =
        line.add(
            which.contains("unit")
                ? SimulatedEx9067D.modbus(3)
                : SimulatedEx9067D.dcon(3, Checksum.ON));
    relays.setName("PUMPS");

    assertThat(run("relay " + which + " 2 on").lines()).contains("1 RL2 off", "2 RL3 on");
    assertThat(relays.outputs()).isEqualTo(0b100);
    run("relay " + which + " all on").lines();
    assertThat(relays.outputs()).isEqualTo(0x7F);
  }

  @Test
  void relayLeavesAnotherKindOfDeviceAlone() {
    SimulatedMmc oven = line.add(SimulatedMmc.modbus(4));

    assertThat(run("relay --unit 4 0 on").failure(1)).contains("MMC", "nothing was switched");
    assertThat(oven.eepromWriteCount()).isZero();
  }

  @Test
  void relayLeavesADigitalModuleAloneThatIsNamedAsAnotherModel() {
    SimulatedEx9067D other = line.add(SimulatedEx9067D.dcon(5));
    other.setName("9043D");

    assertThat(run("relay --dcon 5 all on").failure(1)).contains("nothing was switched");
    assertThat(other.outputs()).isZero();
  }

  @Test
  void relayNamesATripAndClearsItOnRequest() {
    SimulatedEx9067D relays = line.add(SimulatedEx9067D.dcon(1));
    run("raw ~013101").lines();
    line.advance(Duration.ofSeconds(1));

    assertThat(run("relay --dcon 1 0 on").failure(1)).contains("--clear-trip");
    run("relay --dcon 1 0 on --clear-trip").lines();
    assertThat(relays.isOn(0)).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          write --unit 5 --holding 2 65536                | 0..65535
          write --unit 5 --holding 2 1 -1                 | --as uint16
          write --unit 5 --holding 2 --as int16 32768     | -32768..32767
          write --unit 5 --holding 2 1.5                  | whole number
          write --unit 5 --holding 2 FF                   | 0xFF
          write --unit 5 --holding 2 --as float32 1,5     | decimal point
          write --unit 5 --holding 2 --as float32 NaN     | decimal point
          write --unit 5 --holding 2 --as float32 1e39    | float value
          write --unit 5 --holding 65535 1 2              | 6553
          write --unit 5 --input 2 1                      | only be read
          write --unit 5 --coil 2 2                       | on, off
          write --unit 5 --coil 2 --holding 2 1           | one of --holding
          read --unit 5                                   | one of --holding
          read --unit 5 --holding 0 --count 126           | 125
          read --unit 5 --holding 0 --count 3 --as int32  | --count 6
          read --unit 5 --holding 0 --as flaot32          | Did you mean float32?
          read --unit 5 --holdnig 0                       | Did you mean --holding?
          read --untis 5 --holding 0                      | Unknown option '--untis'
          read --unti 5 --holding 0                       | Did you mean --unit?
          read --unit 5 --coil 0 --as int16               | 0 or 1
          read --unit 5 --holding 0 --baud 9600,19200     | Only scan
          relay --unit 3 7 on                             | 0..6
          relay --unit 3 0                                | new state
          relay 0 on                                      | --dcon
          raw 12                                          | single quotes
          raw $AA2                                        | --dcon 1
          raw $012 --dcon 2                               | different addresses
          raw --unit 5 3 0 1                              | pairs of hex digits
          """)
  void aMistakeIsNamedAndNothingIsSent(String commandLine, String message) {
    assertThat(run(commandLine).failure(2)).contains(message);
    assertThat(requests()).isEmpty();
  }
}
