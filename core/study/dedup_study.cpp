// The deduplication paper's Table 5 and Figures 7 and 8, on production nodes on loopback.

#include "core/crypto/sharing.hpp"
#include "core/drive/blocks.hpp"
#include "core/drive/dedup.hpp"
#include "core/drive/key_finder.hpp"
#include "core/drive/put.hpp"
#include "core/emulation/emulated_site.hpp"
#include "core/planning/adaptive.hpp"
#include "core/study/study.hpp"

#include <unistd.h>

namespace centipede::study {
namespace {

using namespace drive;

constexpr std::array triedSchemes{proto::CENTRALISED, proto::SEMI_DISTRIBUTED, proto::DISTRIBUTED};
/// Table 5's totals, in milliseconds, and then that of convergent encryption.
constexpr std::array papersTotals{8.68, 23.51, 87.02};
constexpr double papersConvergent = 0.71;
constexpr std::array connectionChances{0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0};
constexpr double mostSlowdown = 1.2;
constexpr std::size_t smallFileBytes = 1024;

double medianOf(std::vector<double> values) {
    std::ranges::sort(values);
    return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

/// In milliseconds, from its making or its last lap.
class Stopwatch {
public:
    double lap() {
        const auto now = std::chrono::steady_clock::now();
        return std::chrono::duration<double, std::milli>(now - std::exchange(last_, now)).count();
    }

private:
    std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

class DedupBench {
public:
    DedupBench(const DedupSettings& settings, const Progress& progress)
        : settings_(settings), progress_(progress), random_(settings.seed) {}
    DedupBench(const DedupBench&) = delete;
    DedupBench& operator=(const DedupBench&) = delete;

    ~DedupBench() {
        client_.reset();
        site_.reset();
        std::error_code ignored;
        std::filesystem::remove_all(folder_, ignored);
    }

    Status start() {
        std::error_code ignored;
        std::string name = std::filesystem::temp_directory_path(ignored) / "centipede-dedup-XXXXXX";
        if (::mkdtemp(name.data()) == nullptr) {
            return systemFailure("make", name);
        }
        folder_ = name;
        SiteConfig config{.name = "Deduplication"};
        for (std::size_t node = 0; node < mostKeyNodes; ++node) {
            config.fleet.push_back(
                {.id = CameraId(fmt::format("node-{}", node + 1)),
                 .position = {48 + random_.between(0, 0.05), 11 + random_.between(0, 0.05)},
                 .storageOnly = node > 0});
        }
        const SiteFolder site(folder_ / "site");
        CENTIPEDE_CHECK(EmulatedSite::create(site, config, progress_));
        CENTIPEDE_TRY(site_, EmulatedSite::open(site, {.pace = Pace::Once}, progress_));
        CENTIPEDE_CHECK(site_->waitUntilStored(progress_));
        CENTIPEDE_TRY(client_, Client::open(ownPersona(site.root(), site_->access())));
        return {};
    }

    Status use(proto::DedupScheme scheme) {
        proto::DriveRequest request = requestTo(proto::DriveRequest::SET_SCHEME);
        request.set_scheme(scheme);
        client_->begin(progress_.stop);
        CENTIPEDE_CHECK(client_->ask(request));
        CENTIPEDE_TRY(const bool ready, awaitScheme(*client_, 1min));
        stage_ = nameOf(scheme);
        return ready ? Status() : fail(Fault::Unavailable, "the key nodes did not get ready");
    }

    struct Costs {
        double namingMs = 0;
        double sharingMs = 0;
        double totalMs = 0;
        double kilobytes = 0;
    };

    /// Of a first upload, up to the file's being sealed and tagged. Or, with `convergent`, of
    /// sealing it under its own hash.
    Result<Costs> timeSmallFile(bool convergent) {
        std::array<std::vector<double>, 4> taken;
        // The first run opens the connections, and is left out.
        for (std::size_t run = 0; run <= settings_.runs; ++run) {
            CENTIPEDE_CHECK(progress_.step(stage_ + ": small files", run, settings_.runs + 1));
            CENTIPEDE_TRY(const SourceFile file,
                          freshFile(smallFileBytes).and_then(SourceFile::open));
            const std::uint64_t before = client_->bytesMoved();
            Stopwatch whole;
            CENTIPEDE_TRY(const Hash hash, dedupHashOf(file, PublicKey()));
            Scalar secret = Scalar::hashed(hash, "convergent");
            Stopwatch part;
            std::array<double, 4> costs{};
            if (!convergent) {
                KeyFinder finder(*client_, hash);
                CENTIPEDE_CHECK(finder.nameClues());
                costs[0] = part.lap();
                CENTIPEDE_TRY(const std::vector<Scalar> secrets, finder.findSecrets());
                costs[1] = part.lap();
                secret = secrets.front();
            }
            CENTIPEDE_TRY(const BlockCoder coder, BlockCoder::make(secret, {12, 8}, file.size()));
            CENTIPEDE_CHECK(coder.seal(0, std::bind_front(&SourceFile::read, &file, 0)));
            costs[2] = whole.lap();
            costs[3] = static_cast<double>(client_->bytesMoved() - before) / 1000;
            for (std::size_t at = 0; at < costs.size() && run > 0; ++at) {
                taken.at(at).push_back(costs.at(at));
            }
        }
        return Costs{medianOf(taken[0]), medianOf(taken[1]), medianOf(taken[2]),
                     medianOf(taken[3])};
    }

    /// At each chance: the share of second uploads that find the first one's key.
    Result<std::vector<double>> measureRates() {
        const std::size_t files = 2 * settings_.runs;
        std::vector<double> rates(connectionChances.size());
        for (std::size_t file = 0; file < files; ++file) {
            CENTIPEDE_CHECK(progress_.step(stage_ + ": poor connections", file, files));
            const Hash hash = random_.draw<Hash>();
            CENTIPEDE_TRY(const std::vector<Scalar> first, secretsFor(hash, 1));
            for (std::size_t at = 0; at < rates.size(); ++at) {
                const auto second = secretsFor(hash, connectionChances.at(at));
                CENTIPEDE_CHECK(second || second.error().fault != Fault::Unavailable ? second
                                                                                     : first);
                rates[at] += second && std::ranges::contains(*second, first.front()) ? 1 : 0;
            }
        }
        client_->avoid.clear();
        std::ranges::for_each(rates, [&](double& rate) { rate /= static_cast<double>(files); });
        return rates;
    }

    /// In milliseconds: a whole put without deduplication, and a first one with it, in turn.
    Result<std::array<double, 2>> timePuts(std::size_t bytes, std::size_t runs) {
        std::array<std::vector<double>, 2> taken;
        for (std::size_t run = 0; run < 2 * runs; ++run) {
            CENTIPEDE_CHECK(progress_.step(
                fmt::format("{}: puts of {}", stage_, formatBytes(static_cast<double>(bytes))), run,
                2 * runs));
            const std::size_t kind = (run + run / 2) % 2;
            CENTIPEDE_TRY(const Path file, freshFile(bytes));
            Stopwatch watch;
            CENTIPEDE_TRY(const PutOutcome put,
                          putFile(*client_,
                                  {.file = file, .path = "/file", .deduplicate = kind == 1},
                                  {.stop = progress_.stop}));
            taken.at(kind).push_back(watch.lap());
            if (!put.dedupProblem.empty()) {
                return fail(Fault::Unavailable, "a put was not deduplicated: {}", put.dedupProblem);
            }
            CENTIPEDE_CHECK(client_->change(requestTo(proto::DriveRequest::REMOVE, "/file")));
        }
        return std::array{medianOf(taken[0]), medianOf(taken[1])};
    }

private:
    Result<Path> freshFile(std::size_t bytes) {
        content_.resize(bytes);
        secureRandom().fill(ByteSpan(content_).first(std::min(bytes, smallFileBytes)));
        return replaceFile(folder_ / "file", asText(content_)).transform([this] {
            return folder_ / "file";
        });
    }

    Result<std::vector<Scalar>> secretsFor(const Hash& hash, double chance) {
        client_->avoid.clear();
        for (const Camera& node : site_->config().fleet) {
            if (!random_.chance(chance)) {
                client_->avoid.insert(node.id);
            }
        }
        client_->begin(progress_.stop);
        KeyFinder finder(*client_, hash);
        return finder.nameClues().and_then([&] { return finder.findSecrets(); });
    }

    const DedupSettings& settings_;
    const Progress& progress_;
    SeededRandom random_;
    Path folder_;
    std::string stage_;
    Bytes content_;
    std::unique_ptr<EmulatedSite> site_;
    std::unique_ptr<Client> client_;
};

class DedupWriter {
public:
    DedupWriter(DedupBench& bench, const DedupSettings& settings, Study& study)
        : bench_(bench), settings_(settings), study_(study) {}

    Status addScheme(std::size_t at) {
        const proto::DedupScheme scheme = triedSchemes.at(at);
        const std::string name(nameOf(scheme));
        CENTIPEDE_CHECK(bench_.use(scheme));
        CENTIPEDE_TRY(const DedupBench::Costs costs, bench_.timeSmallFile(false));
        addCosts(name, costs, papersTotals.at(at));
        study_.claims.push_back(
            {"Table 5",
             fmt::format("The {} scheme takes {} ms for 1 KB", name, papersTotals.at(at)),
             fmt::format("{:.2f} ms", costs.totalMs), costs.totalMs <= papersTotals.at(at)});
        CENTIPEDE_TRY(const std::vector<double> rates, bench_.measureRates());
        Chart::Series& series = rateChart_.series.emplace_back(Chart::Series{
            .name = name,
            .look = at == 0 ? Chart::Series::Look::Main : Chart::Series::Look::Other});
        for (std::size_t chance = 0; chance < rates.size(); ++chance) {
            series.points.push_back({100 * connectionChances.at(chance), 100 * rates[chance]});
            study_.figures[fmt::format("{}_rate_at_{}", name, connectionChances.at(chance))] =
                rates[chance];
        }
        const double atFourFifths = study_.figures[name + "_rate_at_0.8"];
        study_.claims.push_back(
            {"Figure 8", "Nearly every duplicate is found once 80% of the nodes are in reach",
             fmt::format("{:.0f}% under the {} scheme, and {:.0f}% with 90% in reach",
                         100 * atFourFifths, name, 100 * study_.figures[name + "_rate_at_0.9"]),
             atFourFifths >= 0.95});
        return addPuts(name);
    }

    Status finish() {
        CENTIPEDE_TRY(const DedupBench::Costs convergent, bench_.timeSmallFile(true));
        addCosts("convergent", convergent, papersConvergent);
        study_.evidence = {report::Heading{"Sealing a file of 1 KB"},
                           std::move(costs_),
                           report::Heading{"Whole puts"},
                           std::move(puts_),
                           report::Heading{"Duplicates found on poor connections"},
                           report::ChartFigure{std::move(rateChart_),
                                               "A distributed clue takes two nodes in reach: the "
                                               "one that names it and the one that keeps it."}};
        return {};
    }

private:
    void addCosts(const std::string& name, const DedupBench::Costs& costs, double papers) {
        const auto text = [](double amount) { return fmt::format("{:.2f}", amount); };
        costs_.rows.push_back({name, text(costs.namingMs), text(costs.sharingMs),
                               text(costs.totalMs), text(papers), text(costs.kilobytes)});
        study_.figures[name + "_total_ms"] = costs.totalMs;
        study_.figures[name + "_kid_ms"] = costs.namingMs;
        study_.figures[name + "_sharing_ms"] = costs.sharingMs;
    }

    Status addPuts(const std::string& name) {
        double worst = 0;
        for (const double megabytes : settings_.putMegabytes) {
            const auto runs = static_cast<std::size_t>(std::ceil(
                static_cast<double>(settings_.runs) / std::sqrt(std::max(megabytes, 4.0))));
            CENTIPEDE_TRY(const auto taken,
                          bench_.timePuts(static_cast<std::size_t>(megabytes * 1e6), runs));
            const double ratio = taken[1] / taken[0];
            puts_.rows.push_back({name, formatBytes(megabytes * 1e6),
                                  fmt::format("{:.1f}", taken[0]), fmt::format("{:.1f}", taken[1]),
                                  fmt::format("{:.2f}", ratio)});
            study_.figures[fmt::format("{}_slowdown_at_{}_mb", name, megabytes)] = ratio;
            worst = megabytes >= 10 ? std::max(worst, ratio) : worst;
        }
        if (worst > 0) {
            study_.claims.push_back(
                {"Figure 7", "A large file costs about the same with any scheme as with none",
                 fmt::format("From 10 MB up, a {} put takes at most {:.2f} times as long", name,
                             worst),
                 worst <= mostSlowdown});
        }
        return {};
    }

    DedupBench& bench_;
    const DedupSettings& settings_;
    Study& study_;
    report::Grid costs_{.columns = {{"Scheme", 1.6},
                                    {"Naming, ms", 1, true},
                                    {"Key sharing, ms", 1.2, true},
                                    {"Total, ms", 1, true},
                                    {"The paper, ms", 1.1, true},
                                    {"Traffic, kB", 1, true}}};
    report::Grid puts_{.columns = {{"Scheme", 1.6},
                                   {"File", 1, true},
                                   {"Without, ms", 1, true},
                                   {"With, ms", 1, true},
                                   {"Times as long", 1.2, true}}};
    Chart rateChart_{.x = {"Nodes in reach, %"}, .y = {"Duplicates found, %"}};
};

} // namespace

Result<Study> studyDedup(const DedupSettings& settings, const Progress& progress) {
    if (constexpr std::size_t mostRuns = 150; settings.runs > mostRuns) {
        return fail(Fault::BadInput, "over {} runs would meet the key nodes' limit on guessing",
                    mostRuns);
    }
    Study study{.title = "The deduplication paper’s experiments, run again"};
    study.assumptions = {
        fmt::format("There are {} production nodes and a coordinator on this machine, with TLS on "
                    "loopback, and t is {}. The paper had a Xeon Platinum 8260, and pairings.",
                    mostKeyNodes, thresholdOf(mostKeyNodes)),
        fmt::format("Times for 1 KB are medians of {} first uploads on open connections. Like the "
                    "paper’s, they end when the file is sealed, before it is stored. Convergent "
                    "encryption seals it in the same way, under its own hash.",
                    settings.runs),
        fmt::format(
            "For the rate, each of {} files is first put with every node in reach. The "
            "second put reaches each node with the chance given, and the coordinator always.",
            2 * settings.runs),
        "A whole put ends when its holders have synced it and the catalog has it. It is the file’s "
        "first, which is the dearer case, and counts as about the same up to 1.2 times as long."};
    DedupBench bench(settings, progress);
    CENTIPEDE_CHECK(bench.start());
    DedupWriter writer(bench, settings, study);
    for (std::size_t scheme = 0; scheme < triedSchemes.size(); ++scheme) {
        CENTIPEDE_CHECK(writer.addScheme(scheme));
    }
    CENTIPEDE_CHECK(writer.finish());
    return study;
}

} // namespace centipede::study
