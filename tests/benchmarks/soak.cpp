// Twenty minutes of a live site whose nodes keep dying and coming back.

#include "tests/benchmarks/benchmarks.hpp"
#include "tests/benchmarks/gauges.hpp"
#include "tests/support/live_processes.hpp"

#include <fmt/ranges.h>

namespace centipede::test {
namespace {

constexpr int soakNodes = 18;
/// The first so many are never killed, so that anything they leak adds up.
constexpr int steadyNodes = 3;
constexpr int soakMinutes = 20;

QString soakNode(std::size_t number) {
    return QString("c%1").arg(number);
}

class Soak {
public:
    Soak() {
        const Path video = makeCameraVideo(site_.at("video.mp4").toStdString(), 5e5, 60, "640x360");
        const Answer set = site_.run({"site", "set", "--replace-minutes", "0.5", "--keep-days",
                                      QString::number(3.0 / 24 / 60)});
        require(set.status == 0, set.errors);
        for (std::size_t node = 0; node < soakNodes; ++node) {
            site_.add(soakNode(node), {video.c_str()});
            site_.start(soakNode(node));
        }
        await([this] { return site_.holdersOf(soakNode(0)).size() == 12; }, "twelve holders");
    }

    Rows run() {
        const SteadyTime began = steadyTime();
        for (auto second = 0s; second < std::chrono::minutes(soakMinutes); second += 5s) {
            await([&] { return steadyTime() >= began + second; }, "the next step");
            if (second % 20s == 15s) {
                churn();
            }
            const auto quarter = static_cast<std::size_t>(second * 4 / (soakMinutes * 1min));
            coordinator_.at(quarter).push_back(usageOf(site_.pidOf("site")));
            for (std::size_t node = 0; node < steadyNodes; ++node) {
                nodes_.at(quarter).push_back(usageOf(site_.pidOf(soakNode(node))));
            }
        }
        return {summarise("a node", nodes_), summarise("the coordinator", coordinator_)};
    }

private:
    using Quarters = std::array<std::vector<Usage>, 4>;

    /// Kills one node, and starts others again, some after they were replaced and some with an
    /// empty card. Then it reads a steady camera's footage.
    void churn() {
        while (!down_.empty() && (down_.size() == 3 || random_.chance(0.4))) {
            if (random_.chance(0.2)) {
                std::filesystem::remove_all(site_.at(down_.front() + "/store").toStdString());
                std::filesystem::create_directory(site_.at(down_.front() + "/store").toStdString());
                const Outcome card = runProgram(CENTIPEDE_NODE_PROGRAM,
                                                {"new-card", "--dir", site_.at(down_.front())});
                require(card.status == 0, card.errors.toStdString());
            }
            site_.start(down_.takeFirst());
        }
        const QString victim = soakNode(steadyNodes + random_.below(soakNodes - steadyNodes));
        if (!down_.contains(victim)) {
            site_.kill(victim);
            down_.append(victim);
            ++deaths_;
        }
        const QString from = QDateTime::currentDateTimeUtc().addSecs(-10).toString(Qt::ISODate);
        const Answer read = site_.retrieve(soakNode(random_.below(steadyNodes)), {"--from", from});
        require(read.status == 0, "footage could not be read whole: " + read.errors);
    }

    [[nodiscard]] Row summarise(const char* who, const Quarters& quarters) const {
        std::vector<double> memory;
        std::vector<double> descriptors;
        for (const std::vector<Usage>& quarter : quarters) {
            std::vector<double> sizes;
            std::vector<double> counts;
            for (const Usage& usage : quarter) {
                sizes.push_back(usage.residentMb);
                counts.push_back(static_cast<double>(usage.descriptors));
            }
            memory.push_back(median(sizes));
            descriptors.push_back(median(counts));
        }
        return {
            fmt::format("{} minutes with {} deaths, in quarters: {}", soakMinutes, deaths_, who),
            fmt::format("{:.1f} MB; {:.0f} descriptors", fmt::join(memory, ", "),
                        fmt::join(descriptors, ", ")),
            "", "Level: the last within 5% of the second, and 10% in descriptors",
            memory[3] <= 1.05 * memory[1] && descriptors[3] <= 1.1 * descriptors[1]};
    }

    LiveProcesses site_;
    SeededRandom random_{1};
    QStringList down_;
    int deaths_ = 0;
    Quarters nodes_;
    Quarters coordinator_;
};

} // namespace

Rows measureSoak() {
    return Soak().run();
}

} // namespace centipede::test
