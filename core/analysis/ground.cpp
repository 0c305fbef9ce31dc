#include "core/analysis/ground.hpp"

#include <GeographicLib/Geocentric.hpp>

namespace centipede {
namespace {

constexpr double meanEarthRadiusM = 6'371'009;
/// Past this the series below is no longer good enough.
constexpr double longestChordM = 1e6;

std::array<double, 3> inSpace(GeoPoint position) {
    std::array<double, 3> spot{};
    GeographicLib::Geocentric::WGS84().Forward(position.lat, position.lon, 0, spot[0], spot[1],
                                               spot[2]);
    return spot;
}

double squaredChord(const std::array<double, 3>& a, const std::array<double, 3>& b) {
    const double x = a[0] - b[0];
    const double y = a[1] - b[1];
    const double z = a[2] - b[2];
    return x * x + y * y + z * z;
}

/// By how much an arc is longer than its chord. The Earth's curvature varies, which makes this
/// wrong by under 2% of itself.
double bulgeM(double chord) {
    return chord * chord * chord / (24 * meanEarthRadiusM * meanEarthRadiusM);
}

} // namespace

Ground::Ground(const Fleet& fleet) : positions_(positionsOf(fleet)), spots_(fleet.size()) {
    std::ranges::transform(positions_, spots_.begin(), inSpace);
}

std::vector<double> Ground::distancesM(GeoPoint from) const {
    const Spot centre = inSpace(from);
    std::vector<double> distances(size());
    for (std::size_t node = 0; node < size(); ++node) {
        const double chord = std::sqrt(squaredChord(centre, spots_[node]));
        distances[node] =
            chord < longestChordM ? chord + bulgeM(chord) : distanceM(from, positions_[node]);
    }
    return distances;
}

std::vector<double> Ground::chancesDestroyed(std::span<const Disc> discs) const {
    std::vector<double> chances(size());
    for (const Disc& disc : discs) {
        const Spot centre = inSpace(disc.centre);
        const double reach = (disc.radiusM + 1e-6) * (disc.radiusM + 1e-6);
        const double sureM = disc.radiusM - 0.02 * bulgeM(disc.radiusM) - 1e-6;
        for (std::size_t node = 0; node < size(); ++node) {
            const double squared = squaredChord(centre, spots_[node]);
            if (squared > reach) {
                continue;
            }
            const double chord = std::sqrt(squared);
            const double away = chord + bulgeM(chord);
            double chance = 1;
            if (away >= sureM || chord >= longestChordM) {
                chance = disc.chanceAt(positions_[node]);
            } else if (disc.falloffM) {
                chance = std::exp(-away / *disc.falloffM);
            }
            chances[node] = chance == 1 ? 1 : chances[node] + (1 - chances[node]) * chance;
        }
    }
    return chances;
}

} // namespace centipede
