package dev.pawl.domain.product;

/** The way the spot must move to reach a level. */
public enum Direction {
    UP,
    DOWN;

    /** 1 for up and -1 for down. */
    public int sign() {
        return this == UP ? 1 : -1;
    }

    /** Touching the level counts. */
    public boolean reaches(double price, double level) {
        return this == UP ? price >= level : price <= level;
    }

    public Direction opposite() {
        return this == UP ? DOWN : UP;
    }
}
