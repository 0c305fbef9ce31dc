#include "core/study/field_test.hpp"

#include "core/base/random.hpp"
#include "core/planning/planner.hpp"
#include "core/samples/samples.hpp"

#include "core/planning/safety.hpp"
#include <algorithm>

namespace centipede::study {
namespace {

constexpr std::size_t drawnSchedules = 100;
/// Fewer cameras lost than this would show as none in the paper's plots.
constexpr double noLoss = 0.05;

class FieldTest {
public:
    explicit FieldTest(SiteConfig site)
        : site_(std::move(site)), centre_(centreOf(positionsOf(site_.fleet))) {
        std::vector<Point> points;
        for (const Camera& camera : site_.fleet) {
            points.push_back(LocalPlane(centre_).toPlane(camera.position));
            distancesM_.push_back(distanceM(centre_, camera.position));
        }
        std::ranges::sort(distancesM_);
        const auto [west, east] = std::ranges::minmax(points, {}, &Point::x);
        const auto [south, north] = std::ranges::minmax(points, {}, &Point::y);
        unitM_ = std::max(east.x - west.x, north.y - south.y) / 100;
    }

    Status plan(std::uint64_t seed, const Progress& progress) {
        SeededRandom random(seed);
        for (std::size_t draw = 0; draw < drawnSchedules; ++draw) {
            CENTIPEDE_CHECK(progress.step("Planning Changsha", draw, drawnSchedules));
            Fleet fleet = site_.fleet;
            for (Camera& camera : fleet) {
                camera.bitsPerSecond = random.between(1e6, 4e6);
            }
            for (const Strategy strategy :
                 {Strategy::Given, Strategy::Spread, Strategy::Gec, Strategy::GecStorage,
                  Strategy::GecDensity, Strategy::KMeans, Strategy::Random}) {
                if (draw == 0 || (strategy != Strategy::Given && strategy != Strategy::Spread)) {
                    PlanRequest request = site_.plan;
                    request.strategy = strategy;
                    request.seed = random.next();
                    CENTIPEDE_TRY(Plan made, makePlan(fleet, request));
                    schedules_[strategy].push_back(std::move(made.schedule));
                }
            }
        }
        return {};
    }

    void describe(Study& study) const {
        study.assumptions.push_back(
            fmt::format("Figures 6 and 7 use the paper’s Table I with its 5,3 code, and 7 slots, "
                        "the most that any "
                        "of its nodes holds. It gives neither its unit nor the attack’s centre: we "
                        "take a hundredth "
                        "of the fleet’s longer side, {:.0f} m, and the cameras’ mean position.",
                        unitM_));
        study.assumptions.push_back(fmt::format("It gives no block sizes either, so for ordering "
                                                "the cameras we draw them at random. Our "
                                                "figures for its strategies are means over {} "
                                                "schedules. “No loss” is under {} cameras.",
                                                drawnSchedules, noLoss));
        figure6(study);
        figure7(study);
    }

private:
    [[nodiscard]] double lost(Strategy strategy, double alpha, double radiusM) const {
        const Disc disc{centre_, radiusM, unitM_ / alpha};
        const std::vector<double> destroyed = chancesDestroyed(site_.fleet, {&disc, 1});
        double total = 0;
        for (const Schedule& schedule : schedules_.at(strategy)) {
            total = std::ranges::fold_left(chancesLost(schedule, destroyed), total, std::plus());
        }
        return total / static_cast<double>(schedules_.at(strategy).size());
    }

    [[nodiscard]] double lostCovering(Strategy strategy, double alpha, std::size_t covered) const {
        return lost(strategy, alpha, distancesM_[covered - 1] + 0.01);
    }

    /// The paper's centre is only "roughly" known, and the result depends on it.
    [[nodiscard]] double shareOfHarmlessCentres(std::size_t covered) const {
        double harmless = 0;
        double tried = 0;
        for (int x = -10; x <= 10; ++x) {
            for (int y = -10; y <= 10; ++y) {
                if (x * x + y * y > 100) {
                    continue;
                }
                const GeoPoint centre = LocalPlane(centre_).toGlobe({x * unitM_, y * unitM_});
                std::vector<double> distances = Ground(site_.fleet).distancesM(centre);
                const double fatal =
                    safeRadiusAtM(schedules_.at(Strategy::Given).front(), distances);
                std::ranges::sort(distances);
                harmless += distances[covered - 1] < fatal ? 1 : 0;
                ++tried;
            }
        }
        return harmless / tried;
    }

    [[nodiscard]] Claim noLossCovering(double alpha, std::size_t covered) const {
        const auto by = [&](Strategy strategy) { return lostCovering(strategy, alpha, covered); };
        return {"Figure 6",
                fmt::format("At α {}, GEC loses nothing with {} of the 15 cameras in range.", alpha,
                            covered),
                fmt::format("Its own schedule loses {:.2f} cameras, our GEC {:.2f}, and spread "
                            "{:.2f}. Its schedule "
                            "loses nothing for {:.0f}% of the centres within 10 units of ours.",
                            by(Strategy::Given), by(Strategy::GecDensity), by(Strategy::Spread),
                            100 * shareOfHarmlessCentres(covered)),
                by(Strategy::Given) < noLoss};
    }

    void figure6(Study& study) const {
        study.claims.push_back(noLossCovering(0.015, 7));
        study.claims.push_back(noLossCovering(0.01, 6));
        const double kMeans = lostCovering(Strategy::KMeans, 0.01, 4);
        const double random = lostCovering(Strategy::Random, 0.01, 4);
        study.claims.push_back(
            {"Figure 6", "K-means and random both lose data with only 4 in range.",
             fmt::format("At α 0.01 they lose {:.2f} and {:.2f} cameras.", kMeans, random),
             std::min(kMeans, random) >= noLoss});
        study.evidence.emplace_back(report::Heading{"Figure 6: strategies in the field"});
        for (const double alpha : {0.01, 0.015, 0.02}) {
            Chart chart{.x = {"Cameras in range"}, .y = {"Cameras that lose footage"}};
            for (const Strategy strategy : {Strategy::Spread, Strategy::Given, Strategy::GecDensity,
                                            Strategy::KMeans, Strategy::Random}) {
                Chart::Series& series = chart.series.emplace_back(
                    strategy == Strategy::Given ? "Table I" : std::string(titleOf(strategy)));
                for (std::size_t covered = 1; covered <= distancesM_.size(); ++covered) {
                    series.points.push_back(
                        {static_cast<double>(covered), lostCovering(strategy, alpha, covered)});
                }
            }
            chart.series.front().look = Chart::Series::Look::Main;
            study.evidence.emplace_back(
                report::ChartFigure{std::move(chart), fmt::format("Changsha, α {}.", alpha)});
        }
    }

    void figure7(Study& study) const {
        constexpr std::array orders{Strategy::Gec, Strategy::GecStorage, Strategy::GecDensity};
        Chart chart{.x = {"Range"}, .y = {"Cameras that lose footage"}};
        std::array<double, 3> below35{};
        std::array<double, 3> at50{};
        for (std::size_t order = 0; order < orders.size(); ++order) {
            Chart::Series& series =
                chart.series.emplace_back(std::string(titleOf(orders.at(order))));
            for (int range = 5; range <= 70; range += 5) {
                const double cameras = lost(orders.at(order), 0.01, range * unitM_);
                series.points.push_back({static_cast<double>(range), cameras});
                below35.at(order) += range < 35 ? cameras / 6 : 0;
                at50.at(order) += range == 50 ? cameras : 0;
            }
        }
        const auto three = [](const std::array<double, 3>& values) {
            return fmt::format(
                "{:.2f} in random order, {:.2f} largest first and {:.2f} densest first.", values[0],
                values[1], values[2]);
        };
        study.claims.push_back({"Figure 7",
                                "Below a range of 35, the densest-first order loses least.",
                                "Cameras lost, on average over those ranges: " + three(below35),
                                below35[2] <= std::min(below35[0], below35[1])});
        const auto [least, most] = std::ranges::minmax(at50);
        study.claims.push_back({"Figure 7",
                                "At a range of 50 the three orders are nearly the same.",
                                "Cameras lost: " + three(at50), most - least < 0.15 * most});
        study.evidence.emplace_back(report::Heading{"Figure 7: GEC’s three orders"});
        study.evidence.emplace_back(report::ChartFigure{std::move(chart), "Changsha, α 0.01."});
    }

    SiteConfig site_;
    GeoPoint centre_;
    std::vector<double> distancesM_;
    double unitM_ = 0;
    std::map<Strategy, std::vector<Schedule>> schedules_;
};

} // namespace

Status addFieldTest(Study& study, std::uint64_t seed, const Progress& progress) {
    CENTIPEDE_TRY(SiteConfig site, sampleSite(changshaSample));
    FieldTest test(std::move(site));
    CENTIPEDE_CHECK(test.plan(seed, progress));
    test.describe(study);
    return {};
}

} // namespace centipede::study
