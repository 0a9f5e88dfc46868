package dev.varve.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;

/** Makes calls share a commit, for a test that holds another commit in flight meanwhile. */
public final class QueuedCalls {
  private QueuedCalls() {}

  /** Starts each call on a thread of its own, in order, and returns when all wait in the queue. */
  public static List<FutureTask<?>> start(List<Runnable> calls) {
    List<FutureTask<?>> tasks = new ArrayList<>();
    for (Runnable call : calls) {
      FutureTask<?> task = new FutureTask<>(call, null);
      Thread caller = new Thread(task);
      caller.start();
      while (!(LockSupport.getBlocker(caller) != null && caller.getState() == Thread.State.WAITING)
          && caller.isAlive()) {
        Thread.onSpinWait();
      }
      tasks.add(task);
    }
    return tasks;
  }
}
