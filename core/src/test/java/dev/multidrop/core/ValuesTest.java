package dev.multidrop.core;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ValuesTest {
  @Test
  void bytesShareNoArray() {
    byte[] array = {1, 2};
    Bytes bytes = Bytes.copyOf(array);
    array[0] = 9;
    bytes.toArray()[1] = 9;

    assertThat(bytes).isEqualTo(Bytes.of(0, 1, 2).skip(1)).hasSameHashCodeAs(Bytes.hex("0102"));
  }

  @Test
  void aSliceCannotReachBeyondItself() {
    assertThatThrownBy(() -> Bytes.of(1, 2, 3).slice(0, 2).get(2))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void bytesPrintAsTextOnlyWhereTheyAreText() {
    assertThat(Bytes.ascii("$012\r")).hasToString("\"$012\\r\"");
    assertThat(Bytes.of(1, 0xAB)).hasToString("01 AB");
    assertThat(Bytes.EMPTY).hasToString("nothing");
  }

  @Test
  void wireTimeCountsParityAndStopBits() {
    LineSettings plain = LineSettings.of(1000);

    assertThat(plain.wireTime(2)).isEqualTo(ofMillis(20));
    assertThat(plain.withParity(Parity.EVEN).withStopBits(2).wireTime(2)).isEqualTo(ofMillis(24));
    assertThat(plain.withParity(Parity.ODD)).hasToString("1000 8O1");
  }

  @Test
  void badSettingsAreRefusedWithTheirRange() {
    Bus.Builder builder = Bus.builder(SerialTransport.of("COM1", 9600));

    assertThatThrownBy(() -> SerialTransport.of("COM1", 0)).hasMessageContaining("50..12000000");
    assertThatThrownBy(() -> SerialTransport.of(" ", 9600)).hasMessageContaining("blank");
    assertThatThrownBy(() -> TcpTransport.of("localhost", 65_536)).hasMessageContaining("1..65535");
    assertThatThrownBy(() -> builder.replyTimeout(Duration.ZERO))
        .hasMessageContaining("1 ms..3600 s");
    assertThatThrownBy(() -> builder.retries(-1)).hasMessageContaining("0..100");
    assertThatThrownBy(() -> builder.frameGap(ofMillis(-1))).hasMessageContaining("0 ms..3600 s");
    assertThatThrownBy(() -> new Rs485Mode(true, Duration.ofNanos(500_000), Duration.ZERO))
        .hasMessageContaining("whole milliseconds");
  }
}
