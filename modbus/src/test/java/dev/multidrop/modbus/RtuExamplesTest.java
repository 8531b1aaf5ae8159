package dev.multidrop.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.core.spi.Verdict;
import dev.multidrop.modbus.request.MaskWriteRegister;
import dev.multidrop.modbus.request.ModbusRequest;
import dev.multidrop.modbus.request.ReadCoils;
import dev.multidrop.modbus.request.ReadDiscreteInputs;
import dev.multidrop.modbus.request.ReadHoldingRegisters;
import dev.multidrop.modbus.request.ReadInputRegisters;
import dev.multidrop.modbus.request.ReadWriteMultipleRegisters;
import dev.multidrop.modbus.request.WriteMultipleCoils;
import dev.multidrop.modbus.request.WriteMultipleRegisters;
import dev.multidrop.modbus.request.WriteSingleCoil;
import dev.multidrop.modbus.request.WriteSingleRegister;
import dev.multidrop.modbus.rtu.RtuCodec;
import dev.multidrop.modbus.rtu.RtuFrame;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Frames from the MMC manual, and PDUs from the Modbus application protocol's examples. */
class RtuExamplesTest {
  static Stream<Arguments> mmcManual() {
    return Stream.of(
        Arguments.of(
            new ReadHoldingRegisters(0, 1),
            "01 03 0000 0001 840A",
            "01 03 02 03E8 B8FA",
            Registers.of(1000)),
        Arguments.of(
            new ReadInputRegisters(0x1000, 1),
            "01 04 1000 0001 350A",
            "01 04 02 001B F93B",
            Registers.of(27)),
        Arguments.of(
            new WriteSingleCoil(0, true), "01 05 0000 FF00 8C3A", "01 05 0000 FF00 8C3A", Ack.DONE),
        Arguments.of(
            new WriteSingleRegister(0x24, 1),
            "01 06 0024 0001 0801",
            "01 06 0024 0001 0801",
            Ack.DONE),
        Arguments.of(
            new WriteMultipleRegisters(0x2B, Registers.of(0, 1000)),
            "01 10 002B 0002 04 0000 03E8 B0BA",
            "01 10 002B 0002 31C0",
            Ack.DONE));
  }

  @ParameterizedTest
  @MethodSource("mmcManual")
  <R> void theMmcFramesMatchByteForByte(
      ModbusRequest<R> request, String sent, String reply, R result) {
    Exchange<R> exchange = RtuCodec.exchange(1, request, request.repeat());

    assertThat(exchange.request()).isEqualTo(Bytes.hex(sent));
    assertThat(exchange.judge(Bytes.hex(reply)))
        .isEqualTo(new Verdict.Reply<>(Bytes.hex(reply).length(), result));
    assertThat(new RtuFrame(1, request.encodeReply(result)).encode()).isEqualTo(Bytes.hex(reply));
  }

  @Test
  void theOtherFunctionsAreLaidOutAsSpecified() {
    Bits ten = Bits.of(true, false, true, true, false, false, true, true, true, false);

    assertThat(new ReadCoils(19, 19).pdu()).isEqualTo(Bytes.hex("01 0013 0013"));
    assertThat(new ReadDiscreteInputs(196, 22).pdu()).isEqualTo(Bytes.hex("02 00C4 0016"));
    assertThat(new WriteMultipleCoils(19, ten).pdu()).isEqualTo(Bytes.hex("0F 0013 000A 02 CD01"));
    assertThat(new MaskWriteRegister(4, 0xF2, 0x25).pdu())
        .isEqualTo(Bytes.hex("16 0004 00F2 0025"));
    assertThat(new ReadWriteMultipleRegisters(3, 6, 14, Registers.of(255, 255, 255)).pdu())
        .isEqualTo(Bytes.hex("17 0003 0006 000E 0003 06 00FF 00FF 00FF"));
    assertThat(new ReadCoils(19, 10).decodeReply(Bytes.hex("01 02 CD FD"))).isEqualTo(ten);
  }

  @ParameterizedTest
  @ValueSource(strings = {"01 06 0025 0001", "01 06 0024 0002"})
  void aWriteThatIsConfirmedWithOtherFieldsDoesNotFit(String unitAndPdu) {
    Bytes reply = new RtuFrame(1, Bytes.hex(unitAndPdu).skip(1)).encode();

    assertThat(RtuCodec.exchange(1, new WriteSingleRegister(0x24, 1), Repeat.NEVER).judge(reply))
        .isInstanceOf(Verdict.Misfit.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "03 0000",
        "03 0000 0000",
        "03 0000 007E",
        "03 FFFF 0002",
        "03 0000 0001 00",
        "05 0000 0001",
        "10 0000 0002 02 0000",
        "0F 0000 0009 01 FF"
      })
  void aServerRefusesIllegalRequests(String pdu) {
    assertThatIllegalArgumentException().isThrownBy(() -> ModbusRequest.decode(Bytes.hex(pdu)));
  }

  @ParameterizedTest
  @CsvSource({
    "1200, 32083334",
    "9600, 4010417",
    "19200, 2005209",
    "38400, 1750000",
    "115200, 1750000"
  })
  void theGapIsThreeAndAHalfCharactersOrFixed(int baud, long nanos) {
    assertThat(RtuCodec.FRAMING.gap(LineSettings.of(baud))).isEqualTo(Duration.ofNanos(nanos));
  }
}
