package dev.pawl.codec.trade;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An XML element, without its namespace, that remembers whether it has been read. Its errors name it. */
final class XmlElement {
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d{1,40}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][+-]?\\d{1,3})?");

    final String name;
    final int line;
    final List<XmlElement> children = new ArrayList<>();

    private final @Nullable XmlElement parent;
    private final Map<String, String> attributes;
    private String text = "";
    private boolean isRead;
    private boolean isPassedOver;

    XmlElement(@Nullable XmlElement parent, String name, Map<String, String> attributes, int line) {
        this.parent = parent;
        this.name = name;
        this.attributes = attributes;
        this.line = line;
    }

    void setText(String content) {
        text = TextValues.trimmed(content);
    }

    /** Empty if it is absent. */
    String attribute(String key) {
        return attributes.getOrDefault(key, "");
    }

    /** The children of a name, which now count as read. */
    List<XmlElement> all(String child) {
        List<XmlElement> found =
                children.stream().filter(each -> each.name.equals(child)).toList();
        found.forEach(each -> each.isRead = true);
        return found;
    }

    /** The one child of a name. Two are refused. */
    Optional<XmlElement> find(String child) {
        List<XmlElement> found = all(child);
        if (found.size() > 1) {
            throw found.get(1).refusal("is given more than once");
        }
        return found.stream().findFirst();
    }

    /** As {@link #find}, where a blank element counts as absent. */
    Optional<XmlElement> given(String child) {
        return find(child).filter(each -> !each.isBlank());
    }

    XmlElement get(String child) {
        return given(child).orElseThrow(() -> refusal("has no " + child));
    }

    /** Whether it has such a child, which is not read by asking. */
    boolean has(String child) {
        return children.stream().anyMatch(each -> each.name.equals(child) && !each.isBlank());
    }

    String text() {
        require(!text.isEmpty() && children.isEmpty(), "must hold a value");
        require(text.indexOf('\ufffd') < 0, "is not UTF-8 text; name the file's code page with --encoding");
        return text;
    }

    double number() {
        require(NUMBER.matcher(text()).matches(), "must be a number, but is " + TextValues.quoted(text));
        double value = Double.parseDouble(text);
        require(Math.abs(value) <= Limits.MAGNITUDE, "must be at most 1e15 in size");
        return value;
    }

    double positive() {
        require(number() >= 1 / Limits.MAGNITUDE, "must be positive, but is " + text);
        return number();
    }

    boolean flag() {
        String word = text().toLowerCase(Locale.ROOT);
        require(word.matches("true|false|yes|no|y|n|1|0"), "must be true or false, but is " + TextValues.quoted(text));
        return word.matches("true|yes|y|1");
    }

    /** Whether a child that may be left out is there and true. */
    boolean isSet(String child) {
        return given(child).map(XmlElement::flag).orElse(false);
    }

    /** Which of the values that Pawl can honour it has, spelt as in {@code choices}. */
    String oneOf(String... choices) {
        for (String choice : choices) {
            if (choice.equalsIgnoreCase(text())) {
                return choice;
            }
        }
        throw refusal("is " + TextValues.quoted(text) + ", and Pawl takes only " + String.join(", ", choices));
    }

    /** As {@link #oneOf}, for a child that stands for the first choice if it is absent. */
    String choice(String child, String... choices) {
        return given(child).map(each -> each.oneOf(choices)).orElse(choices[0]);
    }

    /** Passes over children that have no bearing on what the trade pays. */
    void passOver(String... names) {
        for (String child : names) {
            all(child).forEach(each -> each.isPassedOver = true);
        }
    }

    /** Refuses a child, if it is there, with the reason. */
    void forbid(String child, String why) {
        given(child).ifPresent(each -> each.require(false, why));
    }

    /** Refuses the first element below this one that has been neither read nor passed over. */
    void requireAllRead(boolean blanksCount) {
        for (XmlElement child : children) {
            child.require(child.isRead || (!blanksCount && child.isBlank()), "is a term that Pawl cannot honour");
            if (!child.isPassedOver) {
                child.requireAllRead(blanksCount);
            }
        }
    }

    void require(boolean holds, String problem) {
        if (!holds) {
            throw refusal(problem);
        }
    }

    InvalidInputException refusal(String problem) {
        boolean isDeep = parent != null && parent.parent != null && !parent.name.equalsIgnoreCase("trade");
        return new InvalidInputException(
                (parent != null && isDeep ? TextValues.clipped(parent.name) + "/" : "") + TextValues.clipped(name),
                problem);
    }

    private boolean isBlank() {
        return text.isEmpty()
                && !attributes.containsKey("href")
                && children.stream().allMatch(XmlElement::isBlank);
    }
}
