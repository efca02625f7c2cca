/** The commands that run on Kafka. Internal. */
@NullMarked
package dev.pawl.cli.stream;

import org.jspecify.annotations.NullMarked;
