package dev.multidrop.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.multidrop.core.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Only text is read here; nothing is opened. */
class EndpointsTest {
  @ParameterizedTest(name = "[{0}]")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /dev/ttyUSB0                           | SerialTransport      | /dev/ttyUSB0            | 9600 8N1
          COM3?baud=19200&format=8E1             | SerialTransport      | COM3                    | 19200 8E1
          ' COM3 ? BAUD = 19 200 & Format=8e1& ' | SerialTransport      | COM3                    | 19200 8E1
          COM3?format=7E1&framing=ascii          | ModbusAsciiTransport | 7E1                     | 9600 8E1
          COM3?dtr=on&rts=OFF&pause=2s           | SerialTransport      | COM3                    | 9600 8N1
          /dev/My Adapter?framing=rtu            | SerialTransport      | /dev/My Adapter         | 9600 8N1
          tcp://host:4001?baud=115200            | TcpTransport         | tcp://host:4001         | 115200 8N1
          TCP://Host:4001/?framing=ASCII         | ModbusAsciiTransport | tcp://host:4001         | 9600 8N1
          modbus-tcp://host                      | ModbusTcpTransport   | modbus-tcp://host:502   | 9600 8N1
          'Modbus-TCP : //host : 1502?baud=1200' | ModbusTcpTransport   | modbus-tcp://host:1502  | 1200 8N1
          modbus-tcp://[::1]?pause=500ms         | ModbusTcpTransport   | ::1                     | 9600 8N1
          """)
  void aTextNamesItsTransport(String text, String kind, String name, String settings) {
    Transport transport = Endpoints.parse(text);

    assertThat(transport.getClass().getSimpleName()).isEqualTo(kind);
    assertThat(transport).asString().contains(name);
    assertThat(transport.settings()).hasToString(settings);
  }

  @ParameterizedTest(name = "[{0}]")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ' '                             | serial port's name, tcp://HOST:PORT or modbus-tcp://
          host:502                        | tcp://HOST:PORT or modbus-tcp://
          [::1]:502                       | tcp://HOST:PORT or modbus-tcp://
          modbus-tcp:host                 | tcp://HOST:PORT or modbus-tcp://
          COM3&baud=19200                 | after a question mark
          udp://host:502                  | "udp" is unknown; use tcp://
          tcp://host                      | HOST:PORT
          tcp://host:70000                | 1..65535
          modbus-tcp://::1                | square brackets
          COM3?speed=9600                 | "speed" is unknown here; use baud, format, framing, pause, dtr, rts
          modbus-tcp://host?framing=ascii | "framing" is unknown here; use baud, format, pause
          tcp://host:1?dtr=on             | "dtr" is unknown here
          COM3?baud                       | one value
          COM3?baud=9600&baud=19200       | one value
          COM3?baud=fast                  | whole number
          COM3?baud=5                     | 50..
          COM3?format=8X1                 | parity N, E or O
          COM3?format=7E1                 | add framing=ascii
          COM3?framing=tcp                | rtu or ascii
          COM3?dtr=1                      | off or on
          COM3?pause=2                    | ms or s
          """)
  void aBadTextIsRefusedWithWhatIsValid(String text, String advice) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Endpoints.parse(text))
        .withMessageContainingAll('"' + text + '"', advice);
  }

  @Test
  void aByteOrderMarkAndALineEndAreIgnored() {
    assertThat(Endpoints.parse("\uFEFFCOM3\r\n")).hasToString(Endpoints.parse("COM3").toString());
  }

  @Test
  void aLineTakesOneFraming() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ModbusAsciiTransport.over(ModbusTcpTransport.of("localhost", 502)))
        .withMessageContaining("has a framing already");
  }
}
