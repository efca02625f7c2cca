package dev.pawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** The structure that docs/architecture.md describes. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.pawl");

    /** What each module may use. */
    private static final Map<String, String> USES = Map.ofEntries(
            Map.entry("domain", ""),
            Map.entry("pricing", "domain"),
            Map.entry("codec", "domain"),
            Map.entry("core", "domain pricing"),
            Map.entry("analytics", "domain pricing core"),
            Map.entry("bus", "domain codec"),
            Map.entry("ingest", "domain codec bus"),
            Map.entry("engine", "domain codec bus core"),
            Map.entry("calibrator", "domain codec bus pricing"),
            Map.entry("monitor", "domain codec bus pricing core analytics"),
            Map.entry("dashboard", "domain codec bus pricing core analytics"),
            Map.entry("cli", "domain codec bus pricing core analytics ingest engine calibrator monitor dashboard"));

    /** The subpackages, or single classes of them, that other modules may use. A module's top package is always open. */
    private static final Set<String> EXPORTED = Set.of(
            "domain.chain",
            "domain.event",
            "domain.journal",
            "domain.market",
            "domain.payoff",
            "domain.product",
            "domain.result",
            "domain.script",
            "domain.state",
            "domain.time",
            "pricing.calibration",
            "pricing.claim",
            "pricing.heston",
            "pricing.model",
            "pricing.payoff",
            "pricing.risk",
            "pricing.smile",
            "pricing.solve",
            "pricing.live",
            "pricing.live.position.Position",
            "pricing.live.proxy.taylor.ProxyExchange",
            "pricing.engine.Settings",
            "codec.file.ChainFile",
            "codec.file.FileOptions",
            "codec.file.Report",
            "codec.bind.TextValues",
            "core.repricing.ShardBookTotal",
            "analytics.backtest",
            "analytics.explain",
            "analytics.hedge",
            "analytics.pnl",
            "analytics.report",
            "analytics.risk",
            "analytics.scenario",
            "analytics.simulation");

    /** Released classes that cannot move, although they belong above or below the rest of their package. */
    private static final Map<String, String> APART = Map.of(
            "Boundary",
            "pricing results",
            "Estimate",
            "pricing results",
            "Result",
            "pricing results",
            "Origin",
            "origins",
            "EventFile",
            "event files");

    /** Each set is one mechanism whose classes refer to each other. No other circle may form. */
    private static final List<String> MUTUALLY_RECURSIVE = List.of(
            "Backtest Run",
            "CarrySensitivity ProxyUpdate TaylorProxy VolSensitivity",
            "Asset AssetDynamics BlackScholes Market MarketQuotes Model SpotDistribution SpotVolBootstrap TermVols",
            "AvroInput Binding",
            "DividendShift UniformNodes",
            "MarketEventHandler Shard",
            "LifecycleRules StrategyRule",
            "Rollback ShoutValue",
            "ChebyshevFitter FitTolerance SliceSamples SolveCache",
            "DividendColumns EuropeanColumns Kernels",
            "Engines ForwardByParity Valuer",
            "OneFactorPricer SliceRevaluer",
            "CompactShoutValue CompactStoppingValue",
            "SingleAssetClaim SingleExpiryClaim UnitClaim",
            "TradeProfile TradeProfiler",
            "Blotter BlotterQuery",
            "CorporateActionColumns CsvTable PriceTableColumns SecurityBlocks TimeColumns",
            "ChangelogWriter RawRecordReader",
            "Bus TopicAdmin TopicSettings",
            "Pricer RepeatedPricing");

    @Test
    void modulesUseOnlyThoseBelowThemAndOnlyWhatThoseExport() {
        Set<String> faults = new TreeSet<>();
        for (JavaClass from : CLASSES) {
            for (Dependency dependency : from.getDirectDependenciesFromSelf()) {
                JavaClass to = outermost(dependency.getTargetClass().getBaseComponentType());
                if (isPawl(to)
                        && USES.containsKey(module(from))
                        && !module(from).equals(module(to))) {
                    boolean isBelow =
                            List.of(USES.get(module(from)).split(" ", -1)).contains(module(to));
                    boolean isExported = within(to.getPackageName()).equals(module(to))
                            || EXPORTED.contains(within(to.getPackageName()))
                            || EXPORTED.contains(within(to.getName()));
                    if (!isBelow || !isExported) {
                        faults.add(outermost(from).getName() + " uses " + to.getName());
                    }
                }
            }
        }
        assertThat(CLASSES.stream().map(ArchitectureTest::module)).containsAll(USES.keySet());
        assertThat(faults).isEmpty();
    }

    @Test
    void aShardsPackagesPointOneWay() {
        List<String> downwards =
                List.of("publishing", "repricing", "bookkeeping", "corporate", "lifecycle", "barrier", "market");
        for (int i = 1; i < downwards.size(); i++) {
            ArchRuleDefinition.noClasses()
                    .that()
                    .resideInAPackage("dev.pawl.core." + downwards.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(downwards.subList(0, i).stream()
                            .map(name -> "dev.pawl.core." + name)
                            .toArray(String[]::new))
                    .check(CLASSES);
        }
    }

    @Test
    void packagesFormNoCircle() {
        assertNoCircle(type -> APART.getOrDefault(type.getSimpleName(), type.getPackageName()));
    }

    @Test
    void classesFormNoOtherCircle() {
        assertNoCircle(type -> MUTUALLY_RECURSIVE.stream()
                .filter(set -> List.of(set.split(" ", -1)).contains(type.getSimpleName()))
                .findFirst()
                .orElse(type.getName()));
    }

    @Test
    void noTwoClassesShareAName() {
        assertThat(CLASSES.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    private static void assertNoCircle(Function<JavaClass, String> slice) {
        SlicesRuleDefinition.slices()
                .assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        return isPawl(type)
                                ? SliceIdentifier.of(slice.apply(outermost(type)))
                                : SliceIdentifier.ignore();
                    }

                    @Override
                    public String getDescription() {
                        return "Pawl";
                    }
                })
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    private static JavaClass outermost(JavaClass type) {
        return type.getEnclosingClass().map(ArchitectureTest::outermost).orElse(type);
    }

    private static boolean isPawl(JavaClass type) {
        return type.getName().startsWith("dev.pawl.");
    }

    private static String within(String name) {
        return name.substring("dev.pawl.".length());
    }

    private static String module(JavaClass type) {
        return within(type.getPackageName()).split("\\.", -1)[0];
    }
}
