package dev.multidrop.devices.watchdog;

import dev.multidrop.core.BusException;
import dev.multidrop.core.CancelledException;
import dev.multidrop.core.DeviceId;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The modules of one keeper, and what is done to all of them together. */
record GuardedModules(List<GuardedModule> all) {
  interface Step {
    void run(GuardedModule module) throws BusException;
  }

  /** Asks every module before it arms any, and after a failure disarms those that it has armed. */
  void takeOver(boolean allowUnreachable) throws BusException {
    try {
      forReachable(GuardedModule::ask, allowUnreachable);
      forReachable(GuardedModule::takeOver, allowUnreachable);
    } catch (BusException | RuntimeException e) {
      try {
        tryEach(GuardedModule::undoTakeOver);
      } catch (BusException stillArmed) {
        if (stillArmed != e) {
          e.addSuppressed(stillArmed);
        }
      }
      throw e;
    }
  }

  private void forReachable(Step step, boolean allowUnreachable) throws BusException {
    for (GuardedModule module : all) {
      try {
        if (!module.isUnreachable()) {
          step.run(module);
        }
      } catch (BusException e) {
        if (!allowUnreachable || e instanceof CancelledException) {
          throw e;
        }
        module.markUnreachable();
      }
    }
  }

  /** Runs a step on every module, and then throws the first failure. */
  void tryEach(Step step) throws BusException {
    BusException first = null;
    for (GuardedModule module : all) {
      try {
        step.run(module);
      } catch (BusException e) {
        if (first == null) {
          first = e;
        } else if (e != first) {
          first.addSuppressed(e);
        }
      }
    }
    if (first != null) {
      throw first;
    }
  }

  GuardedModule get(DeviceId id) {
    for (GuardedModule module : all) {
      if (module.id().equals(id)) {
        return module;
      }
    }
    throw new IllegalArgumentException(
        id + " is not among the keeper's modules, " + all.stream().map(GuardedModule::id).toList());
  }

  boolean wereCheckedSince(long time) {
    return all.stream().allMatch(module -> module.wasCheckedSince(time));
  }

  Set<DeviceId> idsOf(Predicate<GuardedModule> condition) {
    return all.stream()
        .filter(condition)
        .map(GuardedModule::id)
        .collect(Collectors.toUnmodifiableSet());
  }
}
