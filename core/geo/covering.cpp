#include "core/geo/covering.hpp"

#include "core/base/random.hpp"

#include <algorithm>
#include <limits>
#include <numbers>
#include <numeric>
#include <utility>
#include <vector>

namespace centipede {
namespace {

constexpr double toleranceM = 1e-4;
/// Up to this many points, trying every pair and triple beats sweeping.
constexpr std::size_t fewPoints = 24;

/// The smallest covering circle has two of the points as a diameter, or an acute triangle of them
/// on its rim.
template <class IsEnough>
class CandidateSearch {
public:
    CandidateSearch(std::span<const Point> points, IsEnough isEnough)
        : points_(points), isEnough_(std::move(isEnough)) {}

    Circle run() {
        const std::size_t size = points_.size();
        for (std::size_t a = 0; a < size; ++a) {
            for (std::size_t b = a + 1; b < size; ++b) {
                consider((points_[a] + points_[b]) * 0.5,
                         squaredDistance(points_[a], points_[b]) / 4);
            }
        }
        for (std::size_t a = 0; a < size; ++a) {
            for (std::size_t b = a + 1; b < size; ++b) {
                const bool tooFar = squaredDistance(points_[a], points_[b]) >= 4 * bestSquared_;
                for (std::size_t c = b + 1; c < size && !tooFar; ++c) {
                    considerTriangle(points_[a], points_[b], points_[c]);
                }
            }
        }
        return {.centre = best_, .radius = std::sqrt(bestSquared_)};
    }

private:
    void considerTriangle(Point a, Point b, Point c) {
        const double ab = squaredDistance(a, b);
        const double ac = squaredDistance(a, c);
        const double bc = squaredDistance(b, c);
        const double longest = std::max({ab, ac, bc});
        if (longest >= 4 * bestSquared_ || 2 * longest >= ab + ac + bc) {
            return;
        }
        const Point u = b - a;
        const Point v = c - a;
        const double scale = 0.5 / (u.x * v.y - u.y * v.x);
        const Point offset{(v.y * ab - u.y * ac) * scale, (u.x * ac - v.x * ab) * scale};
        consider(a + offset, squaredDistance(offset, {}));
    }

    void consider(Point centre, double squaredRadius) {
        if (squaredRadius >= bestSquared_) {
            return;
        }
        const double reach = squaredRadius * (1 + 1e-10) + 1e-12;
        if (isEnough_([&](Point point) { return squaredDistance(point, centre) <= reach; })) {
            best_ = centre;
            bestSquared_ = squaredRadius;
        }
    }

    std::span<const Point> points_;
    /// Is given the test for a point's being inside.
    IsEnough isEnough_;
    Point best_;
    double bestSquared_ = std::numeric_limits<double>::infinity();
};

class WeightedSearch {
public:
    WeightedSearch(std::span<const Point> points, std::span<const std::size_t> weights,
                   std::size_t weight)
        : points_(points), weights_(weights), weight_(weight), best_(around(points.front())) {}

    /// Some point lies on the best circle's rim. Taken in random order, few of them improve on the
    /// best so far, so few need the bisection.
    Circle exact() {
        std::vector<Point> pivots(points_.begin(), points_.end());
        random_.shuffle(pivots);
        for (const Point pivot : pivots) {
            double low = 0;
            double tried = best_.radius - toleranceM;
            while (best_.radius - low > toleranceM) {
                if (!pivotAround(pivot, tried)) {
                    low = tried + toleranceM / 2;
                }
                tried = (low + best_.radius) / 2;
            }
        }
        return around(best_.centre);
    }

    /// Walks downhill from the best of many starting points.
    Circle approximate() {
        std::vector<Circle> starts;
        for (int i = 0; i < 256; ++i) {
            starts.push_back(around((anyPoint() + anyPoint()) * 0.5));
        }
        std::ranges::sort(starts, {}, &Circle::radius);
        for (Circle circle : std::span(starts).first(6)) {
            for (double step = circle.radius / 4; step > circle.radius * 1e-4; step *= 0.96) {
                const double angle = random_.between(0, 2 * std::numbers::pi);
                const Circle moved =
                    around(circle.centre + Point{std::cos(angle), std::sin(angle)} * step);
                circle = moved.radius < circle.radius ? moved : circle;
            }
            best_ = circle.radius < best_.radius ? circle : best_;
        }
        return best_;
    }

private:
    struct Crossing {
        double angle = 0;
        std::int64_t change = 0;
    };

    Point anyPoint() { return points_[random_.below(points_.size())]; }

    [[nodiscard]] Circle around(Point centre) const {
        std::vector<double> squared(points_.size());
        std::ranges::transform(points_, squared.begin(),
                               [&](Point point) { return squaredDistance(point, centre); });
        return {centre, std::sqrt(weightedQuantile(squared, weights_, weight_))};
    }

    /// Swings a circle about a point on its rim, and keeps it if it ever covers the weight.
    bool pivotAround(Point pivot, double radius) {
        constexpr double pi = std::numbers::pi;
        std::vector<Crossing> crossings{{.angle = -pi, .change = 0}};
        std::int64_t covered = 0;
        for (std::size_t i = 0; i < points_.size(); ++i) {
            const Point offset = points_[i] - pivot;
            const double length = distance(offset, {});
            const auto weight = static_cast<std::int64_t>(weights_[i]);
            if (length == 0) {
                covered += weight;
            } else if (length <= 2 * radius) {
                const double direction = std::atan2(offset.y, offset.x);
                const double half = std::acos(length / (2 * radius));
                const double enter = std::remainder(direction - half, 2 * pi);
                const double leave = std::remainder(direction + half, 2 * pi);
                covered += enter > leave ? weight : 0;
                crossings.push_back({enter, weight});
                crossings.push_back({leave, -weight});
            }
        }
        std::ranges::sort(crossings, [](const Crossing& a, const Crossing& b) {
            return a.angle != b.angle ? a.angle < b.angle : a.change > b.change;
        });
        for (const Crossing& crossing : crossings) {
            covered += crossing.change;
            if (covered >= static_cast<std::int64_t>(weight_)) {
                best_ = {pivot + Point{std::cos(crossing.angle), std::sin(crossing.angle)} * radius,
                         radius};
                return true;
            }
        }
        return false;
    }

    std::span<const Point> points_;
    std::span<const std::size_t> weights_;
    std::size_t weight_;
    Circle best_;
    SeededRandom random_{1};
};

} // namespace

Circle smallestCovering(std::span<const Point> points, std::size_t count) {
    if (count <= 1) {
        return {.centre = points.front(), .radius = 0};
    }
    if (points.size() <= fewPoints) {
        return CandidateSearch(points,
                               [&](const auto& isInside) {
                                   return std::cmp_greater_equal(
                                       std::ranges::count_if(points, isInside), count);
                               })
            .run();
    }
    const std::vector<std::size_t> ones(points.size(), 1);
    return WeightedSearch(points, ones, count).exact();
}

Circle smallestCoveringEnough(std::span<const Point> points, const Enough& enough) {
    const auto isEnough = [&](const auto& isInside) {
        std::uint32_t inside = 0;
        for (std::size_t at = 0; at < points.size(); ++at) {
            inside |= (isInside(points[at]) ? 1U : 0U) << at;
        }
        return enough(inside);
    };
    for (std::size_t at = 0; at < points.size(); ++at) {
        if (enough(1U << at)) {
            return {.centre = points[at], .radius = 0};
        }
    }
    return CandidateSearch(points, isEnough).run();
}

Circle smallestCovering(std::span<const Point> points, std::span<const std::size_t> weights,
                        std::size_t weight) {
    WeightedSearch search(points, weights, weight);
    return points.size() <= exactCoveringLimit ? search.exact() : search.approximate();
}

double weightedQuantile(std::span<const double> values, std::span<const std::size_t> weights,
                        std::size_t weight) {
    using Item = std::pair<double, std::size_t>;
    std::vector<Item> items(values.size());
    std::ranges::transform(values, weights, items.begin(),
                           [](double value, std::size_t each) { return Item(value, each); });
    std::span<Item> range(items);
    while (range.size() > 1) {
        const std::size_t half = range.size() / 2;
        std::ranges::nth_element(range, range.begin() + static_cast<std::ptrdiff_t>(half));
        std::size_t lower = 0;
        for (const Item& item : range.first(half)) {
            lower += item.second;
        }
        range = lower >= weight ? range.first(half) : range.subspan(half);
        weight -= lower >= weight ? 0 : lower;
    }
    return range.front().first;
}

} // namespace centipede
