package dev.multidrop.examples.simulate;

import dev.multidrop.examples.cli.Numbers;
import dev.multidrop.examples.cli.Table;
import dev.multidrop.examples.cli.Typos;
import dev.multidrop.testkit.ActiveFault;
import dev.multidrop.testkit.Fault;
import dev.multidrop.testkit.SimulatedDevice;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9000;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import dev.multidrop.testkit.devices.SimulatedEx9033P;
import dev.multidrop.testkit.devices.SimulatedEx9067D;
import dev.multidrop.testkit.devices.SimulatedMmc;
import dev.multidrop.testkit.devices.SimulatedRtdModule;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The devices of a simulated line, with the wires and switches that a person would handle. */
public final class Panel {
  private static final class Slot {
    final SimulatedDevice device;
    final String label;
    final Runnable powerOn;
    @Nullable ActiveFault disconnected;
    boolean init;

    Slot(SimulatedDevice device, String label, Runnable powerOn) {
      this.device = device;
      this.label = label;
      this.powerOn = powerOn;
    }
  }

  private final SimulatedLine line;
  private final Map<String, Slot> slots = new LinkedHashMap<>();
  private int baudRate;

  private Panel(SimulatedLine line, int baudRate) {
    this.line = line;
    this.baudRate = baudRate;
  }

  /** Returns four devices as they are delivered, of which none is connected yet. */
  public static Panel ofNewDevices(SimulatedLine line, int baudRate) {
    SimulatedEx9017 inputs = SimulatedEx9017.dcon(1);
    SimulatedRtdModule sensors = SimulatedEx9033P.dcon(1);
    SimulatedEx9067D relays = SimulatedEx9067D.modbus(1);
    SimulatedMmc oven = SimulatedMmc.modbus(4).fitChannels(8);
    Panel panel = new Panel(line, baudRate);
    panel.add("inputs", new Slot(inputs, "EX-9017", inputs::powerCycle));
    panel.add("sensors", new Slot(sensors, "EX-9033P", sensors::powerCycle));
    panel.add("relays", new Slot(relays, "EX-9067D-M", relays::powerCycle));
    panel.add("oven", new Slot(oven, "MMC, switch SW1 at 4", oven::powerCycle));
    inputs.setModbusSupported(false);
    sensors.setModbusSupported(false);
    Plant.wire(line, inputs, sensors, relays);
    return panel;
  }

  private void add(String name, Slot slot) {
    slot.disconnected = line.inject(line.add(slot.device), Fault.offline());
    slots.put(name, slot);
  }

  /** Returns the baud rate that the server of the line is to have. */
  synchronized int baudRate() {
    return baudRate;
  }

  /** Does what some words say, such as "connect inputs", and returns the state afterwards. */
  public synchronized String operate(List<String> words) {
    Map<String, Consumer<Slot>> actions = new LinkedHashMap<>();
    actions.put("connect", this::connect);
    actions.put("disconnect", this::disconnect);
    actions.put("init-on", slot -> setInit(slot, true));
    actions.put("init-off", slot -> setInit(slot, false));
    actions.put("power-cycle", slot -> slot.powerOn.run());
    if (words.size() == 2 && words.get(0).equalsIgnoreCase("baud")) {
      baudRate = Numbers.whole("A baud rate", words.get(1), 1200, 115_200);
    } else if (!words.isEmpty()) {
      Consumer<Slot> action = Typos.choose("The action", words.get(0), actions);
      if (words.size() == 1) {
        throw new IllegalArgumentException("Name a device: " + String.join(", ", slots.keySet()));
      }
      List<Slot> named = new ArrayList<>();
      words.stream().skip(1).forEach(name -> named.add(Typos.choose("A device", name, slots)));
      named.forEach(action);
    }
    return toString();
  }

  private void connect(Slot slot) {
    if (slot.disconnected != null) {
      slot.powerOn.run();
      slot.disconnected.remove();
      slot.disconnected = null;
    }
  }

  private void disconnect(Slot slot) {
    if (slot.disconnected == null) {
      slot.disconnected = line.inject(slot.device, Fault.offline());
    }
  }

  private static void setInit(Slot slot, boolean on) {
    if (!(slot.device instanceof SimulatedEx9000 module)) {
      throw new IllegalArgumentException("The MMC has no INIT switch.");
    }
    module.setInitSwitch(on);
    slot.init = on;
  }

  @Override
  public synchronized String toString() {
    Table table = new Table("NAME", "DEVICE", "CONNECTED", "INIT SWITCH");
    slots.forEach(
        (name, slot) ->
            table.add(
                name,
                slot.label,
                slot.disconnected == null ? "yes" : "no",
                slot.device instanceof SimulatedEx9000 ? (slot.init ? "on" : "off") : "-"));
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    table.print(out);
    out.println("The line is served at " + baudRate + " baud.");
    return text.toString();
  }
}
