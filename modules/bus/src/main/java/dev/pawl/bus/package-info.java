/** Pawl's topics, the clients that read and write them, its settings, and a Kafka broker to embed. */
@NullMarked
package dev.pawl.bus;

import org.jspecify.annotations.NullMarked;
