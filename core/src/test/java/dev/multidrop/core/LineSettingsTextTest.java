package dev.multidrop.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LineSettingsTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "19200 8E1 | 19200 | EVEN | 1",
        "'  9600   8 n 2 \r\n' | 9600 | NONE | 2",
        "96008o1 | 9600 | ODD | 1",
        "9600,8,N,1 | 9600 | NONE | 1",
        "'\uFEFF115200\u00A08-e-2' | 115200 | EVEN | 2",
        "115200 | 115200 | NONE | 1"
      })
  void caseAndSpacesDoNotMatter(String text, int baudRate, Parity parity, int stopBits) {
    assertThat(LineSettings.parse(text)).isEqualTo(new LineSettings(baudRate, parity, stopBits));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | such as \"19200 8E1\"",
        "8N1 | such as \"19200 8E1\"",
        "9600 N1 | give a baud rate",
        "9600 8 | give a baud rate",
        "9600E1 | give a baud rate",
        "9,600 8N1 | give a baud rate",
        "99999999999 | give a baud rate",
        "10 8N1 | 50..12000000",
        "9600 7E1 | withDataBits(7)",
        "9600 8M1 | N (none), E (even) or O (odd)",
        "9600 8N1.5 | stop bits must be 1 or 2"
      })
  void anythingElseIsRefusedWithTheValidValues(String text, String remedy) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> LineSettings.parse(text))
        .withMessageContaining(remedy);
  }

  @Test
  void aPortShowsItsDataBitsAndTakesOnlySevenOrEight() {
    SerialTransport port = SerialTransport.of("COM8", LineSettings.parse("800 8E1"));

    assertThat(port.withDataBits(7)).hasToString("COM8 at 800 7E1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> port.withDataBits(6))
        .withMessageContaining("7..8");
  }
}
