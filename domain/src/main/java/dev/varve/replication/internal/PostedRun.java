package dev.varve.replication.internal;

import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ports.spi.node.EventBus;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one start of a node posts about itself, beside its schema. Release 0.1 neither posts nor
 * reads it.
 *
 * @param resumeAt where to read the stream from if the file loses the node's state; null if unknown
 */
record PostedRun(String id, Instant startedAt, NodeInbox.@Nullable StreamPosition resumeAt) {
  /** Null if the post has none that can be read. */
  static @Nullable PostedRun in(EventBus.NodePost post) {
    try {
      if (JsonReader.parse(post.text()) instanceof Map<?, ?> json
          && json.get("run") instanceof Map<?, ?> run
          && run.get("id") instanceof String id
          && run.get("started_at") instanceof String startedAt) {
        NodeInbox.StreamPosition resumeAt =
            run.get("stream") instanceof String stream
                    && run.get("position") instanceof String number
                ? new NodeInbox.StreamPosition(stream, Long.parseLong(number))
                : null;
        return new PostedRun(id, Instant.parse(startedAt), resumeAt);
      }
      return null;
    } catch (InvalidValueException | DateTimeParseException | NumberFormatException unreadable) {
      return null;
    }
  }

  /** The members that it adds to a post. */
  Map<String, ?> toMembers() {
    Map<String, String> run = new HashMap<>(Map.of("id", id, "started_at", startedAt.toString()));
    if (resumeAt != null) {
      run.put("stream", resumeAt.stream());
      run.put("position", Long.toString(resumeAt.number()));
    }
    return Map.of("run", run);
  }

  /** Any two runs agree on which was first, whatever their clocks say. */
  boolean startedBefore(PostedRun other) {
    int order = startedAt.compareTo(other.startedAt);
    return order == 0 ? id.compareTo(other.id) < 0 : order < 0;
  }
}
