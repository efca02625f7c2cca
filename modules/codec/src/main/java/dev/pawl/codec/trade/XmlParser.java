package dev.pawl.codec.trade;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Parses a document into {@link XmlElement}s. It takes no DOCTYPE, so no entity is expanded and nothing else is opened. */
final class XmlParser {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_ELEMENTS = 2_000_000;

    private record Open(XmlElement element, StringBuilder text) {}

    private XmlParser() {}

    /** The root, or an {@link InvalidInputException} with the line. */
    static XmlElement parse(String document) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
        try {
            // The text is decoded already, and blank lines before the declaration would be an error.
            return root(factory.createXMLStreamReader(
                    new StringReader(document.replaceFirst("^(\\s*)<\\?xml\\s[^>]*>", "$1"))));
        } catch (XMLStreamException e) {
            String where =
                    e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNumber();
            throw new InvalidInputException(
                    "",
                    "is not well-formed XML" + where + ": "
                            + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", ""));
        }
    }

    private static XmlElement root(XMLStreamReader in) throws XMLStreamException {
        Deque<Open> open = new ArrayDeque<>();
        XmlElement last = null;
        for (int count = 0; in.hasNext(); ) {
            int token = in.next();
            Check.that(
                    token != XMLStreamConstants.DTD,
                    "",
                    "has a DOCTYPE, which Pawl does not read; remove it, and any entities");
            if (token == XMLStreamConstants.START_ELEMENT) {
                Check.that(open.size() < MAX_DEPTH, "", "is nested over " + MAX_DEPTH + " deep");
                Check.that(++count <= MAX_ELEMENTS, "", "has over " + MAX_ELEMENTS + " elements; split it");
                XmlElement parent = open.isEmpty() ? null : open.element().element;
                XmlElement element = new XmlElement(
                        parent,
                        in.getLocalName(),
                        attributes(in),
                        in.getLocation().getLineNumber());
                if (parent != null) {
                    parent.children.add(element);
                }
                open.push(new Open(element, new StringBuilder()));
            } else if (token == XMLStreamConstants.END_ELEMENT) {
                Open closed = open.pop();
                last = closed.element;
                last.setText(closed.text.toString());
            } else if (!open.isEmpty()
                    && (token == XMLStreamConstants.CHARACTERS || token == XMLStreamConstants.CDATA)) {
                open.element().text.append(in.getText());
            }
        }
        return Objects.requireNonNull(last);
    }

    private static Map<String, String> attributes(XMLStreamReader in) {
        Map<String, String> attributes = new HashMap<>();
        for (int i = 0; i < in.getAttributeCount(); i++) {
            attributes.put(in.getAttributeLocalName(i), in.getAttributeValue(i).strip());
        }
        return Map.copyOf(attributes);
    }
}
