package dev.multidrop.interop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.LineSettings;
import dev.multidrop.fixtures.PtyPair;
import dev.multidrop.fixtures.Tools;
import dev.multidrop.modbus.Bits;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.LineServer;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9033P;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import dev.multidrop.testkit.devices.SimulatedInputModule.Scaling;
import dev.multidrop.testkit.devices.SimulatedMmc;
import dev.multidrop.testkit.devices.SimulatedRtdModule;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The simulators as a master built on libmodbus sees them, over a pair of pseudo-terminals. */
class MbpollTest {
  private static final int COILS = 0;
  private static final int DISCRETE_INPUTS = 1;
  private static final int INPUT_REGISTERS = 3;
  private static final int HOLDING_REGISTERS = 4;
  private static final Pattern VALUE = Pattern.compile("(?m)^\\[\\d+]:\\s+(\\d+)");

  private final SimulatedLine line = SimulatedLine.withManualClock(LineSettings.of(115_200));
  private PtyPair ptys;
  private LineServer server;

  @BeforeEach
  void serveTheLine() throws IOException {
    Tools.require("mbpoll", "mbpoll", "-V");
    ptys = PtyPair.create();
    server = line.serveSerial(ptys.far());
  }

  @AfterEach
  void stopServing() throws IOException {
    if (server != null) {
      server.close();
    }
    if (ptys != null) {
      ptys.close();
    }
  }

  @Test
  void heatsAnMmcChannelAndSavesItsSettings() throws IOException {
    SimulatedMmc mmc = line.add(SimulatedMmc.modbus(4));

    write(4, HOLDING_REGISTERS, 0x00AB, 0, 4000);
    write(4, HOLDING_REGISTERS, 0x0080, 1800);
    write(4, HOLDING_REGISTERS, 0x0085, 1);
    write(4, COILS, 0, 1);
    line.advance(Duration.ofMinutes(5));

    assertThat(mmc.channel(2).setPoint()).isEqualTo(180.0);
    assertThat(mmc.eepromWriteCount()).isEqualTo(1);
    assertThat(read(4, HOLDING_REGISTERS, 0x00AB, 2)).containsExactly(0, 4000);
    assertThat(read(4, INPUT_REGISTERS, 0x1140, 5)).containsExactly(1800, 103, 0, 0, 0x0100);
  }

  @Test
  void understandsTheMmcsRefusals() throws IOException {
    line.add(SimulatedMmc.modbus(4));

    assertThat(mbpoll(4, COILS, 0, List.of(ptys.near())).output()).contains("Illegal function");
    assertThat(mbpoll(4, INPUT_REGISTERS, 0, List.of(ptys.near())).output())
        .contains("Illegal data address");
    assertThat(mbpoll(4, HOLDING_REGISTERS, 5, List.of(ptys.near(), "8")).output())
        .contains("Illegal data value");
  }

  @Test
  void readsAndWritesTheTablesOfARegisterMap() throws IOException {
    RegisterMapDevice device =
        line.add(new RegisterMapDevice(17))
            .setCoils(10, Bits.of(true, false, false))
            .setDiscreteInputs(20, Bits.of(false, true, true))
            .setInputRegisters(30, Registers.of(7, 65_535))
            .setHoldingRegisters(40, Registers.of(1, 2, 3));

    assertThat(read(17, COILS, 10, 3)).containsExactly(1, 0, 0);
    assertThat(read(17, DISCRETE_INPUTS, 20, 3)).containsExactly(0, 1, 1);
    assertThat(read(17, INPUT_REGISTERS, 30, 2)).containsExactly(7, 65_535);
    assertThat(read(17, HOLDING_REGISTERS, 40, 3)).containsExactly(1, 2, 3);

    write(17, COILS, 10, 0, 1);
    write(17, COILS, 12, 1);
    write(17, HOLDING_REGISTERS, 40, 100, 200);
    write(17, HOLDING_REGISTERS, 42, 300);

    assertThat(device.coils(10, 3)).isEqualTo(Bits.of(false, true, true));
    assertThat(device.holdingRegisters(40, 3)).isEqualTo(Registers.of(100, 200, 300));
  }

  @Test
  void readsTheVoltagesOfAnEx9017() throws IOException {
    SimulatedEx9017 inputs = line.add(SimulatedEx9017.modbus(1));
    inputs.setModbusScaling(Scaling.FULL_SCALE_COUNTS);
    inputs.setVoltage(0, 5);
    inputs.setVoltage(7, -2.5);

    assertThat(read(1, INPUT_REGISTERS, 0, 8)).containsExactly(0x4000, 0, 0, 0, 0, 0, 0, 0xE000);
  }

  @Test
  void readsTheTemperaturesOfAnEx9033P() throws IOException {
    SimulatedRtdModule sensors = line.add(SimulatedEx9033P.modbus(2));
    sensors.setModbusScaling(Scaling.FIXED_DECIMALS);
    sensors.setTemperature(0, 21.5);
    sensors.setTemperature(1, -0.1);
    sensors.setTemperature(2, 80);

    assertThat(read(2, INPUT_REGISTERS, 0, 3)).containsExactly(215, 0xFFFF, 800);
  }

  @Test
  void switchesTheRelaysOfAnEx9067D() throws IOException {
    SimulatedEx9067D relays = line.add(SimulatedEx9067D.modbus(3));

    write(3, COILS, 0, 1, 0, 1);
    write(3, COILS, 6, 1);

    assertThat(relays.outputs()).isEqualTo(0b100_0101);
    assertThat(read(3, COILS, 0, 7)).containsExactly(1, 0, 1, 0, 0, 0, 1);
  }

  @Test
  void readsAndWritesThroughTheGatewayAndHearsOfASilentDevice() throws IOException {
    RegisterMapDevice device =
        line.add(new RegisterMapDevice(9).setHoldingRegisters(3, Registers.of(41, 42)));
    try (LineServer.Tcp gateway = line.behindGateway().serveTcp(0)) {
      String master = "mbpoll -m tcp -o 10 -0 -1 -t 4 -r 3 -p " + gateway.port();

      assertThat(run(master + " -a 9 -c 2 127.0.0.1")).containsPattern("\\[4]:\\s+42");
      assertThat(run(master + " -a 9 127.0.0.1 7")).contains("Written 1 references");
      assertThat(device.holdingRegisters(3, 1)).isEqualTo(Registers.of(7));
      assertThat(run(master + " -a 8 127.0.0.1")).contains("Target device failed to respond");
    }
  }

  private static String run(String command) throws IOException {
    return Tools.run(command.split(" ", -1)).output();
  }

  private List<Integer> read(int unit, int table, int address, int count) throws IOException {
    Tools.Result result =
        mbpoll(unit, table, address, List.of("-c", Integer.toString(count), ptys.near()));
    assertThat(result.exitCode()).as(result.output()).isZero();
    return VALUE.matcher(result.output()).results().map(m -> Integer.valueOf(m.group(1))).toList();
  }

  /** Writes one value with function 05 or 06, or several with function 15 or 16. */
  private void write(int unit, int table, int address, int... values) throws IOException {
    List<String> arguments = new ArrayList<>(List.of(ptys.near()));
    Arrays.stream(values).mapToObj(Integer::toString).forEach(arguments::add);
    Tools.Result result = mbpoll(unit, table, address, arguments);
    assertThat(result.output()).contains("Written " + values.length + " references");
  }

  private static Tools.Result mbpoll(int unit, int table, int address, List<String> arguments)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.addAll(List.of("mbpoll", "-m", "rtu", "-b", "115200", "-P", "none", "-o", "10"));
    command.addAll(List.of("-0", "-1", "-a", Integer.toString(unit)));
    command.addAll(List.of("-t", Integer.toString(table), "-r", Integer.toString(address)));
    command.addAll(arguments);
    return Tools.run(command.toArray(String[]::new));
  }
}
