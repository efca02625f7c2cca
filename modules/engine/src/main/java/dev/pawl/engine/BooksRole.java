package dev.pawl.engine;

import dev.pawl.bus.Bus;
import dev.pawl.bus.Leadership;
import dev.pawl.bus.Service;
import dev.pawl.bus.Topic;

/** The books role: it adds up the shards' parts of each book. Any number may run: one is active. */
public final class BooksRole {
    private BooksRole() {}

    public static Service start(Bus bus) {
        int shards = bus.prepare();
        return new Leadership(bus, "books", Topic.BOOKS, transactions -> new Summing(bus, shards, transactions));
    }
}
