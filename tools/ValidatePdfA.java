// Holds each file named on the command line against veraPDF's profile of PDF/A-3b, and prints a
// line of JSON with the rules that it breaks. tools/verapdf.py runs this.

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import javax.xml.xpath.XPathNodes;
import org.verapdf.core.VeraPDFException;
import org.verapdf.gf.foundry.VeraGreenfieldFoundryProvider;
import org.verapdf.pdfa.Foundries;
import org.verapdf.pdfa.flavours.PDFAFlavour;
import org.verapdf.pdfa.validation.profiles.Profiles;
import org.verapdf.pdfa.validation.profiles.Rule;
import org.verapdf.pdfa.validation.profiles.ValidationProfile;
import org.verapdf.pdfa.validation.profiles.Variable;
import org.w3c.dom.Node;

public class ValidatePdfA {
    private static final PDFAFlavour FLAVOUR = PDFAFlavour.PDFA_3_B;
    private static final String PROFILE = "/org/verapdf/pdfa/validation/PDFA-3B.xml";
    private static final XPath XPATH = XPathFactory.newDefaultInstance().newXPath();

    public static void main(String[] paths) throws Exception {
        VeraGreenfieldFoundryProvider.initialise();
        ValidationProfile profile = readProfile();
        for (String path : paths) {
            System.out.println(new ObjectMapper().writeValueAsString(brokenRules(path, profile)));
        }
    }

    private static Map<String, String> brokenRules(String path, ValidationProfile profile)
            throws Exception {
        Map<String, String> broken = new TreeMap<>();
        var foundry = Foundries.defaultInstance();
        try (var parser = foundry.createParser(new File(path), FLAVOUR)) {
            var result = foundry.createValidator(profile, false).validate(parser);
            for (var failure : result.getTestAssertions()) {
                var rule = failure.getRuleId();
                broken.putIfAbsent(
                        rule.getClause() + "-" + rule.getTestNumber(),
                        failure.getMessage() + " At " + failure.getLocation().getContext());
            }
            if (broken.isEmpty() && !result.isCompliant()) {
                broken.put("unfinished", "veraPDF names no rule, but does not pass the file.");
            }
        } catch (VeraPDFException error) {
            broken.put("unreadable", String.valueOf(error.getMessage()));
        }
        return broken;
    }

    // veraPDF's own reader of profiles needs JAXB, which this build of the engine leaves out.
    private static ValidationProfile readProfile() throws Exception {
        Node xml = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(Profiles.class.getResourceAsStream(PROFILE));
        Set<Rule> rules = new HashSet<>();
        for (Node rule : all("/profile/rules/rule", xml)) {
            rules.add(readRule(rule));
        }
        Set<Variable> variables = new HashSet<>();
        for (Node variable : all("/profile/variables/variable", xml)) {
            variables.add(Profiles.variableFromValues(
                    text("@name", variable),
                    text("@object", variable),
                    text("defaultValue", variable),
                    text("value", variable)));
        }
        var details = Profiles.profileDetailsFromValues(
                text("/profile/details/name", xml),
                text("/profile/details/description", xml),
                text("/profile/details/@creator", xml),
                new Date(0));
        return Profiles.profileFromValues(FLAVOUR, details, "", rules, variables);
    }

    private static Rule readRule(Node rule) throws Exception {
        var id = Profiles.ruleIdFromValues(
                FLAVOUR.getPart(),
                text("id/@clause", rule),
                Integer.parseInt(text("id/@testNumber", rule)));
        return Profiles.ruleFromValues(
                id,
                text("@object", rule),
                Boolean.valueOf(text("@deferred", rule)),
                text("@tags", rule),
                text("description", rule),
                text("test", rule),
                Profiles.errorFromValues(text("error/message", rule), List.of()),
                List.of());
    }

    private static List<Node> all(String path, Node node) throws Exception {
        List<Node> found = new ArrayList<>();
        XPATH.evaluateExpression(path, node, XPathNodes.class).forEach(found::add);
        return found;
    }

    private static String text(String path, Node node) throws Exception {
        return XPATH.evaluate(path, node);
    }
}
