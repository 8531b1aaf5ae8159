package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.core.Echo;
import dev.multidrop.core.LinkDownException;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCommand;
import dev.multidrop.dcon.DconCommands;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.RegisterMapDevice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real frames that could lead to a wrong value or a false "done", and what comes of them. */
class WrongResultsTest extends OnASimulatedLine {
  private static final Bytes READ = Bytes.hex("01 03 00 00 00 01 84 0A");

  @Test
  void anEchoThatWasCutShortDoesNotShowThatThereIsNone() throws BusException {
    device.expect(READ, Bytes.hex("01 03").concat(Frames.rtu("01 03 02 1111")));
    Bus bus = bus();
    assertThat(read(bus, 1, 0)).isEqualTo(0x1111);
    line.inject(Fault.echo());

    for (int i = 0; i < 3; i++) {
      assertThatThrownBy(() -> ModbusClient.of(bus, 1).writeRegister(0, 1))
          .isInstanceOf(NoReplyException.class);
    }
  }

  @Test
  void theEchoesOfBothTriesAreNoValueWhenAStalledLinkDeliversThem() throws BusException {
    line.inject(Fault.echo());
    line.inject(Fault.stall(ofMillis(300)).once());
    Bus bus = bus(builder -> builder.retries(1));

    assertThatThrownBy(() -> ModbusClient.of(bus, 1).readCoils(0x300, 24))
        .isInstanceOf(NoReplyException.class)
        .hasMessageContaining("received 01 01 03 00 00 18 3C 44 01 01 03 00 00 18 3C 44");
  }

  @Test
  void theReplyToAWriteInWhichTheLinkFailedDoesNotConfirmTheNext() throws BusException {
    RegisterMapDevice unit = addUnit(1);
    Bus bus = bus();
    ModbusClient client = ModbusClient.of(bus, 1);
    line.inject(Fault.linkLostInWrite().once());
    line.inject(Fault.delay(ofMillis(300)).once());
    assertThat(
            catchThrowableOfType(
                    LinkDownException.class, () -> client.writeRegisters(0, Registers.of(1)))
                .outcomeUnknown())
        .isTrue();
    line.inject(Fault.dropRequest());

    assertThatThrownBy(() -> client.writeRegisters(0, Registers.of(2)))
        .isInstanceOf(NoReplyException.class);
    assertThat(unit.holdingRegisters(0, 1)).isEqualTo(Registers.of(1));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "junk like a damaged refusal, 01 83 00 00 00",
    "junk like a damaged reply, 01 03 02 00 07 00 00",
    "exception 05, 01 83 05 81 33"
  })
  void theReplyThatFollowsIsNotTheNextReadsAfter(String what, String first) throws BusException {
    Bytes early = Bytes.hex(first);
    device.expect(READ, early.concat(Bytes.hex("01 03 02 00 08 B9 82")));
    device.expect(Frames.rtu("01 03 0064 0001"), Frames.rtu("01 03 02 2222"));
    line.inject(Fault.split(early.length(), ofMillis(100)).once());
    Bus bus = bus();
    assertThatThrownBy(() -> read(bus, 1, 0)).isInstanceOf(BusException.class);
    line.inject(Fault.delay(ofMillis(190)));

    assertThat(read(bus, 1, 100)).isEqualTo(0x2222);
  }

  @Test
  void aFrameOfAProtocolThatWasNotUsedYetHoldsNoConfirmation() throws BusException {
    device.expect(Bytes.ascii("#03100148\r"), Bytes.hex("4D 03 04 3E 33 45 0D 79 45"));
    DconClient relays = DconClient.of(bus(), 3, Checksum.ON);

    assertThatThrownBy(() -> relays.execute(DconCommand.output("#AA1001")))
        .isInstanceOf(NoReplyException.class)
        .hasMessageContaining("3E 33 45 0D");
  }

  @Test
  void aDamagedEchoThatHoldsTheConfirmationConfirmsNothing() throws BusException {
    Registers confirmation = Registers.ofBytes(Frames.rtu("01 10 0000 0004"));
    ModbusClient client = ModbusClient.of(bus(builder -> builder.echo(Echo.ON)), 1);
    line.inject(Fault.damagedEcho());

    for (int i = 0; i < 300; i++) {
      assertThat(
              catchThrowableOfType(BusException.class, () -> client.writeRegisters(0, confirmation))
                  .outcomeUnknown())
          .isTrue();
    }
  }

  @ParameterizedTest(name = "exception {0}")
  @CsvSource({
    "01, false",
    "02, false",
    "03, false",
    "04, true",
    "05, true",
    "06, false",
    "0A, false",
    "0B, true"
  })
  void aRefusedWriteSaysWhetherItMayHaveActed(String code, boolean unknown) throws BusException {
    device.expect(Frames.rtu("01 06 0000 0001"), Frames.rtu("01 86" + code));

    RefusedException error =
        catchThrowableOfType(
            RefusedException.class, () -> ModbusClient.of(bus(), 1).writeRegister(0, 1));

    assertThat(error.outcomeUnknown()).isEqualTo(unknown);
    assertThat(error.isSilence()).isEqualTo(code.equals("0A") || code.equals("0B"));
  }

  @Test
  void aSecondMastersReplyIsNoValueOfOurs() throws BusException {
    device.expect(READ, Bytes.hex("01 03 00 64 00 01 C5 D5 01 03 02 02 BD 79 55"));
    Bus bus = bus(builder -> builder.retries(1));

    assertThatThrownBy(() -> read(bus, 1, 0))
        .hasMessageContainingAll("second master", "01 03 00 64 00 01 C5 D5");
    assertThat(bus.statistics(ModbusClient.idOf(1)).foreignRequests()).isEqualTo(1);
  }

  @Test
  void aSecondMasterIsNamedOnDconToo() throws BusException {
    device.expect("#020", ">+02.000");
    line.inject(Fault.secondMaster(Bytes.ascii("#020\r")).once());
    Bus bus = bus();

    assertThatThrownBy(() -> DconClient.of(bus, 1).execute(Frames.analogInput()))
        .isInstanceOf(DamagedReplyException.class)
        .hasMessageContainingAll("second master", "#020");
    assertThat(bus.statistics(DconClient.idOf(1)).foreignRequests()).isEqualTo(1);
  }

  @Test
  void aSecondMasterThatAsksAnotherDeviceIsOnlyCounted() throws BusException {
    addUnit(1);
    addUnit(2);
    line.inject(Fault.secondMaster(Frames.rtu("02 03 0000 0001")));
    Bus bus = bus();

    assertThat(read(bus, 1, 0)).isEqualTo(100);
    assertThat(bus.statistics(ModbusClient.idOf(1)).foreignRequests()).isEqualTo(1);
  }

  @Test
  void aDconReplyFromAnotherAddressIsNamed() throws BusException {
    device.expect("$01M", "!049017").expect("#010", "!01");
    DconClient client = DconClient.of(bus(), 1);

    assertThatThrownBy(() -> client.execute(DconCommands.readName()))
        .hasMessageContaining("came from address 04, not from 01")
        .hasMessageNotContaining("Check power");
    line.advance(ofSeconds(1));
    assertThatThrownBy(() -> client.execute(Frames.analogInput()))
        .hasMessageContaining("sound reply !01 came, which is not of the form");
  }
}
