package dev.multidrop.examples.commissioning;

import dev.multidrop.core.Bus;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.WrongStateException;
import dev.multidrop.devices.mmc.MmcBackup;
import dev.multidrop.devices.mmc.MmcChange;
import dev.multidrop.devices.mmc.RunMode;
import dev.multidrop.examples.cli.Example;
import dev.multidrop.examples.cli.Progress;
import dev.multidrop.examples.cli.Session;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a file of settings to an MMC, once the user has seen what would change. */
@Command(
    name = "restore",
    description = "Shows what a file would change in an MMC, asks, and then writes it.")
public final class Restore extends Example {
  @Mixin private ControllerFile target = new ControllerFile();

  @Option(
      names = {"-y", "--yes"},
      description = "Do not ask.")
  private boolean yes;

  @Option(names = "--dry-run", description = "Only show what would change.")
  private boolean dryRun;

  @Option(
      names = "--save",
      description = "Then save to the EEPROM, so that the settings survive a power cut.")
  private boolean save;

  @Option(names = "--stop", description = "Before writing or saving, put every channel in standby.")
  private boolean stop;

  @Override
  protected void run(Session session) throws IOException {
    MmcBackup wanted = MmcBackup.load(target.file());
    PrintWriter out = session.out();
    try (Bus bus = target.open(session)) {
      MmcController controller = target.controller(bus);
      MmcBackup present = ControllerFile.read(controller, session);
      requireFitted(wanted, present);
      List<MmcChange> changes = wanted.changesFrom(present);
      changes.forEach(out::println);
      out.println(
          switch (changes.size()) {
            case 0 -> "The controller has these settings already.";
            case 1 -> "1 setting would change.";
            default -> changes.size() + " settings would change.";
          });
      if (dryRun || (changes.isEmpty() && !save)) {
        return;
      }
      if (!yes && !session.confirms(question(changes))) {
        throw new IOException("Nothing was written. To restore, answer y, or add --yes.");
      }
      if (stop) {
        controller.stopAll();
        out.println("Every channel is in standby.");
      }
      if (!changes.isEmpty()) {
        write(controller, wanted, session);
        out.println("Restored and read back. No channel was started.");
      }
      if (save) {
        controller.saveToEeprom();
      }
      out.println(
          save
              ? "Saved to the EEPROM."
              : "A power cut would lose these settings. To keep them, run again with --save.");
    }
  }

  /** The restore would refuse this too, but only after {@code --stop} has stopped the plant. */
  private static void requireFitted(MmcBackup wanted, MmcBackup present) throws IOException {
    for (int channel : wanted.channels().keySet()) {
      if (!present.channels().containsKey(channel)) {
        throw new IOException(
            "Nothing was written: channel "
                + channel
                + " of the file is not fitted. Fit it, or delete it and its alarms from the file.");
      }
    }
  }

  private static void write(MmcController controller, MmcBackup wanted, Session session)
      throws IOException {
    try (Progress progress = new Progress(session, "Writing")) {
      controller.restore(wanted, (done, total, step) -> progress.show(done, total));
    } catch (WrongStateException e) {
      boolean running = String.valueOf(e.getMessage()).contains(RunMode.STANDBY.name());
      throw running
          ? new IOException(e.getMessage() + ". Here, --stop stops every channel.", e)
          : e;
    }
  }

  private String question(List<MmcChange> changes) {
    if (stop) {
      String write = save ? "write and save this?" : "write this?";
      return "Stop every channel, and " + (changes.isEmpty() ? "save?" : write);
    }
    if (!save) {
      return "Write this to the controller?";
    }
    return "Any channel that is running when it is saved will start by itself at power-on. "
        + (changes.isEmpty() ? "Save?" : "Write and save?");
  }
}
