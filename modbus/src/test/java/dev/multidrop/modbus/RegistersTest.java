package dev.multidrop.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bytes;
import java.math.BigInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegistersTest {
  @ParameterizedTest
  @CsvSource({
    "ABCD, 4049 0FDB, 4009 21FB 5444 2D18, 4142 4300",
    "CDAB, 0FDB 4049, 2D18 5444 21FB 4009, 4300 4142",
    "BADC, 4940 DB0F, 0940 FB21 4454 182D, 4241 0043",
    "DCBA, DB0F 4940, 182D 4454 FB21 0940, 0043 4241"
  })
  void everyOrderHasItsLayout(WordOrder order, String two, String four, String text) {
    Registers narrow = Registers.ofBytes(Bytes.hex(two));
    Registers wide = Registers.ofBytes(Bytes.hex(four));

    assertThat(Registers.ofFloat32((float) Math.PI, order)).isEqualTo(narrow);
    assertThat(Registers.ofFloat64(Math.PI, order)).isEqualTo(wide);
    assertThat(Registers.ofText("ABC", 2, order).toBytes()).isEqualTo(Bytes.hex(text));
    assertThat(Registers.of(7).concat(narrow).float32(1, order)).isEqualTo((float) Math.PI);
    assertThat(narrow.signed32(0, order)).isEqualTo(0x40490FDB);
    assertThat(wide.float64(0, order)).isEqualTo(Math.PI);
    assertThat(wide.signed64(0, order)).isEqualTo(0x400921FB54442D18L);
    assertThat(Registers.ofBytes(Bytes.hex(text)).text(0, 2, order)).isEqualTo("ABC");
  }

  @Test
  void theSameBitsReadAsSignedOrUnsigned() {
    Registers ones = Registers.of(-1, 0xFFFF, -1, -1);

    assertThat(ones.signed(1)).isEqualTo(-1);
    assertThat(ones.unsigned(0)).isEqualTo(65_535);
    assertThat(ones.signed32(2, WordOrder.ABCD)).isEqualTo(-1);
    assertThat(ones.unsigned32(0, WordOrder.CDAB)).isEqualTo(4_294_967_295L);
    assertThat(ones.signed64(0, WordOrder.BADC)).isEqualTo(-1);
    assertThat(ones.unsigned64(0, WordOrder.DCBA))
        .isEqualTo(new BigInteger("18446744073709551615"));
  }

  @Property(seed = "5")
  void numbersRoundTrip(@ForAll long value, @ForAll WordOrder order) {
    BigInteger unsigned = new BigInteger(Long.toUnsignedString(value));

    assertThat(Registers.ofSigned32((int) value, order).signed32(0, order)).isEqualTo((int) value);
    assertThat(Registers.ofUnsigned32(value >>> 32, order).unsigned32(0, order))
        .isEqualTo(value >>> 32);
    assertThat(Registers.ofSigned64(value, order).signed64(0, order)).isEqualTo(value);
    assertThat(Registers.ofUnsigned64(unsigned, order).unsigned64(0, order)).isEqualTo(unsigned);
  }

  @Test
  void whatDoesNotFitIsRefusedWithItsRange() {
    WordOrder order = WordOrder.ABCD;

    assertThatThrownBy(() -> Registers.of(65_536)).hasMessageContaining("-32768..65535");
    assertThatThrownBy(() -> Registers.ofUnsigned32(-1, order))
        .hasMessageContaining("0..4294967295");
    assertThatThrownBy(() -> Registers.ofUnsigned64(BigInteger.TWO.pow(64), order))
        .hasMessageContaining("0..18446744073709551615");
    assertThatThrownBy(() -> Registers.ofFloat32(Float.NaN, order))
        .hasMessageContaining("but is NaN");
    assertThatThrownBy(() -> Registers.ofFloat64(Double.POSITIVE_INFINITY, order))
        .hasMessageContaining("but is Infinity");
    assertThatThrownBy(() -> Registers.ofText("hello", 2, order)).hasMessageContaining("0..4");
    assertThatThrownBy(() -> Registers.ofText("Ω", 2, order)).hasMessageContaining("1..255");
    assertThatThrownBy(() -> Registers.of(1, 2).float32(1, order)).hasMessageContaining("0..0");
    assertThatThrownBy(() -> Bits.of(true, false).get(2)).hasMessageContaining("0..1");
  }
}
