package dev.pawl.analytics;

import dev.pawl.core.Shard;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Rejection;

/** Passes all that a shard reports to another listener. A subclass overrides the calls that it has a use for. Internal. */
public abstract class ForwardingListener implements Shard.Listener {
    private final Shard.Listener next;

    protected ForwardingListener(Shard.Listener next) {
        this.next = next;
    }

    @Override
    public void lifecycle(LifecycleEvent event) {
        next.lifecycle(event);
    }

    @Override
    public void rejected(Entry entry, Rejection rejection) {
        next.rejected(entry, rejection);
    }

    @Override
    public void lateTick(Entry entry) {
        next.lateTick(entry);
    }

    @Override
    public void suspectTick(Entry entry, String why) {
        next.suspectTick(entry, why);
    }

    @Override
    public void noted(Entry entry, String note) {
        next.noted(entry, note);
    }
}
