#include "core/fleet/layout.hpp"

#include "core/base/text.hpp"
#include "core/fleet/cell_text.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

namespace centipede {
namespace {

/// A title or notes may stand above the header.
constexpr std::size_t rowsSearchedForHeader = 30;
constexpr std::size_t rowsSampled = 3000;

/// Shares of the sampled rows.
struct Profile {
    double latitudes = 0;
    double longitudes = 0;
    /// Numbers too large to be degrees.
    double metres = 0;
    /// Numbers with a fraction or a hemisphere, which counts and codes lack.
    double fractions = 0;
    double letteredEastWest = 0;
    double pairs = 0;
    double wellKnownPairs = 0;
    double pairsInMetres = 0;
    /// Pairs whose supposed latitude is past a pole.
    double pairsBackwards = 0;
    double distinct = 0;
    double addresses = 0;
    double rtspAddresses = 0;
};

Profile profileOf(std::span<const Row> rows, std::size_t column) {
    const std::size_t stride = rows.size() / rowsSampled + 1;
    const std::size_t sampled = (rows.size() + stride - 1) / stride;
    const double share = 1 / static_cast<double>(std::max<std::size_t>(sampled, 1));
    const auto count = [share](double& total, bool holds) { total += holds ? share : 0; };
    Profile profile;
    std::set<std::string_view> seen;
    for (std::size_t at = 0; at < rows.size(); at += stride) {
        const std::string_view cell = rows[at].cell(column);
        count(profile.distinct, !cell.empty() && seen.insert(cell).second);
        count(profile.addresses, cell.contains("://"));
        count(profile.rtspAddresses, lowerAscii(cell.substr(0, 4)) == "rtsp");
        if (const auto one = parseCoordinate(cell)) {
            const double size = std::abs(one->value);
            count(profile.latitudes, size > 0 && size <= 90);
            count(profile.longitudes, size > 0 && size <= 180);
            count(profile.metres, size > 360);
            count(profile.fractions,
                  size != std::floor(size) || one->axis != Coordinate::Axis::Unknown);
            count(profile.letteredEastWest, one->axis == Coordinate::Axis::EastWest);
        } else if (const auto two = parsePair(cell)) {
            const double north = std::abs(two->north.value);
            count(profile.pairs, true);
            count(profile.wellKnownPairs, two->wellKnown);
            count(profile.pairsInMetres, north > 360);
            count(profile.pairsBackwards, !two->wellKnown && north > 90 && north <= 180);
        }
    }
    return profile;
}

/// The index after the header, which is the likeliest row before the first that holds a position.
std::size_t findFirstRow(const Table& table) {
    const auto holdsPosition = [](const Row& row) {
        return std::ranges::any_of(row.cells,
                                   [](const auto& cell) { return parsePair(cell).has_value(); }) ||
               std::ranges::count_if(row.cells, [](const auto& cell) {
                   return parseCoordinate(cell).has_value();
               }) >= 2;
    };
    std::size_t first = 0;
    std::pair<int, std::ptrdiff_t> best;
    for (std::size_t at = 0; at < std::min(table.size(), rowsSearchedForHeader); ++at) {
        std::pair<int, std::ptrdiff_t> score;
        for (const std::string& cell : table[at].cells) {
            score.first += suggests(cell, Field::Latitude) + suggests(cell, Field::Longitude) +
                           suggests(cell, Field::Position);
            score.second += cell.empty() ? 0 : 1;
        }
        // A header may have years or other numbers in it, beside its lat and lon.
        if (holdsPosition(table[at]) && score.first < 4) {
            break;
        }
        if (score > best) {
            best = score;
            first = at + 1;
        }
    }
    return first;
}

class LayoutFinder {
public:
    LayoutFinder(const Table& table, bool projected) : projected_(projected) {
        layout_.firstRow = findFirstRow(table);
        const std::span<const Row> rows = std::span(table).subspan(layout_.firstRow);
        const Row& widest = layout_.firstRow > 0 ? table[layout_.firstRow - 1] : table.front();
        for (std::size_t column = 0; column < widest.cells.size(); ++column) {
            const bool named = layout_.firstRow > 0 && !widest.cells[column].empty();
            layout_.headers.push_back(named ? printable(widest.cells[column])
                                            : fmt::format("column {}", column + 1));
            profiles_.push_back(profileOf(rows, column));
        }
    }

    Layout find() {
        findPosition();
        // First, so that an address with a password in it never becomes a name.
        pick(Field::Stream, [](const Profile& column, int hint) {
            return column.addresses > 0 ? hint + 2 * column.rtspAddresses : 0;
        });
        // An id that is not called one must at least tell the cameras apart.
        pick(Field::Id, [](const Profile& column, int hint) {
            return (hint == 3 && column.distinct > 0) || (hint > 0 && column.distinct > 0.95)
                       ? hint + column.distinct / 2
                       : 0;
        });
        pick(Field::Name, [](const Profile& column, int hint) {
            return column.pairs + column.longitudes + column.metres + column.addresses > 0.5
                       ? 0
                       : std::min(hint, 2) * column.distinct * column.distinct +
                             (hint == 3 && column.distinct > 0 ? 0.1 : 0);
        });
        for (const Field field :
             {Field::LinkRate, Field::Battery, Field::Storage, Field::Bitrate, Field::Holders,
              Field::Priority, Field::Role, Field::Circle, Field::ErasureCode}) {
            // A column that is named for it, even if empty, says that no other is meant.
            pick(field, [](const Profile& column, int hint) {
                return column.distinct > 0 || hint == 3 ? hint : 0;
            });
        }
        return std::move(layout_);
    }

private:
    using Scorer = std::function<double(const Profile&, int hint)>;

    /// Takes the free column that scores highest, if any scores at all.
    bool pick(Field field, const Scorer& scoreOf) {
        double best = 0;
        std::optional<std::size_t> chosen;
        for (std::size_t column = 0; column < profiles_.size(); ++column) {
            const bool taken = std::ranges::any_of(
                layout_.columns, [&](const auto& each) { return each.second == column; });
            const double score =
                taken ? 0 : scoreOf(profiles_[column], suggests(layout_.headers[column], field));
            if (score > best) {
                best = score;
                chosen = column;
            }
        }
        if (chosen) {
            layout_.columns[field] = *chosen;
        }
        return chosen.has_value();
    }

    [[nodiscard]] const Profile& chosen(Field field) const {
        return profiles_[layout_.columns.at(field)];
    }
    [[nodiscard]] std::string header(Field field) const {
        return quote(layout_.headers[layout_.columns.at(field)]);
    }
    [[nodiscard]] double usable(const Profile& column) const {
        return projected_ ? column.metres : column.longitudes;
    }
    [[nodiscard]] double usablePairs(const Profile& column) const {
        return projected_ ? column.pairsInMetres : column.pairs - column.pairsInMetres;
    }

    /// How full a column is counts for more than how apt its header is.
    double pickByHeaders() {
        const Scorer score = [this](const Profile& column, int hint) {
            const bool plausible = hint >= 2 || (hint == 1 && (projected_ || column.fractions > 0));
            return plausible ? usable(column) * (1 + 0.1 * hint) : 0;
        };
        if (!pick(Field::Latitude, score) || !pick(Field::Longitude, score)) {
            layout_.columns.clear();
            return 0;
        }
        return std::min(usable(chosen(Field::Latitude)), usable(chosen(Field::Longitude)));
    }

    void checkHeaders() {
        const Profile lat = chosen(Field::Latitude);
        if (!projected_ && lat.latitudes < lat.longitudes / 2 &&
            chosen(Field::Longitude).latitudes > 0.5) {
            layout_.warnings.push_back(
                fmt::format("{} holds longitudes and {} latitudes, so they were swapped",
                            header(Field::Latitude), header(Field::Longitude)));
            std::swap(layout_.columns.at(Field::Latitude), layout_.columns.at(Field::Longitude));
        }
        for (const Field field : {Field::Latitude, Field::Longitude}) {
            for (std::size_t other = 0; other < profiles_.size(); ++other) {
                const std::size_t used = layout_.columns.at(field);
                if (other != used && usable(profiles_[other]) > 0.5 &&
                    suggests(layout_.headers[other], field) >=
                        std::max(2, suggests(layout_.headers[used], field))) {
                    layout_.warnings.push_back(fmt::format("{} was used, though {} would also do",
                                                           header(field),
                                                           quote(layout_.headers[other])));
                }
            }
        }
    }

    /// With no help from the headers, letters or a value past 90 must tell the two apart.
    void pickByValues() {
        std::vector<std::size_t> degrees;
        for (std::size_t column = 0; column < profiles_.size() && !projected_; ++column) {
            if (profiles_[column].longitudes > 0.5 && profiles_[column].fractions > 0.5) {
                degrees.push_back(column);
            }
        }
        const auto isLongitude = [this](std::size_t column) {
            const Profile& profile = profiles_[column];
            return profile.letteredEastWest > 0.5 || profile.latitudes < profile.longitudes / 2;
        };
        if (degrees.size() == 2 && isLongitude(degrees[0]) != isLongitude(degrees[1])) {
            layout_.columns[Field::Longitude] = degrees[isLongitude(degrees[0]) ? 0 : 1];
            layout_.columns[Field::Latitude] = degrees[isLongitude(degrees[0]) ? 1 : 0];
            layout_.warnings.push_back(
                fmt::format("judging by their values, {} is the latitude and {} the longitude",
                            header(Field::Latitude), header(Field::Longitude)));
        } else if (degrees.size() >= 2) {
            layout_.problem = fmt::format(
                "{} and {} could each be the latitude. Say which columns are lat and lon",
                quote(layout_.headers[degrees[0]]), quote(layout_.headers[degrees[1]]));
        } else if (!projected_ && hasMetres()) {
            layout_.problem = "its positions are in projected metres, not degrees. Give the "
                              "projection's EPSG code";
        } else {
            layout_.problem =
                "no column holds positions. It needs lat and lon columns, or say which those are";
        }
    }

    [[nodiscard]] bool hasMetres() const {
        for (std::size_t column = 0; column < profiles_.size(); ++column) {
            if (profiles_[column].pairsInMetres > 0.5 ||
                (profiles_[column].metres > 0.5 &&
                 suggests(layout_.headers[column], Field::Latitude) > 0)) {
                return true;
            }
        }
        return false;
    }

    void findPosition() {
        const double separate = pickByHeaders();
        // A geometry says which coordinate is which, so it wins a tie. A bare pair does not.
        const bool together = pick(Field::Position, [&](const Profile& column, int hint) {
            const double share = usablePairs(column);
            const bool better =
                share > 0.3 && share >= separate + (column.wellKnownPairs > 0 ? -1e-9 : 0.05);
            return better ? share + 0.01 * hint + 0.04 * column.wellKnownPairs : 0;
        });
        if (together) {
            layout_.columns.erase(Field::Latitude);
            layout_.columns.erase(Field::Longitude);
            const std::string name = lowerAscii(header(Field::Position));
            layout_.positionSwapped =
                chosen(Field::Position).pairsBackwards > 0.3 ||
                (name.contains("lat") &&
                 std::min(name.find("lon"), name.find("lng")) < name.find("lat"));
        } else if (separate > 0) {
            checkHeaders();
        } else {
            pickByValues();
        }
    }

    bool projected_;
    Layout layout_;
    std::vector<Profile> profiles_;
};

} // namespace

Status Layout::choose(Field field, std::string_view column) {
    if (column.empty()) {
        columns.erase(field);
        return {};
    }
    const auto named = std::ranges::find(headers, lowerAscii(column), lowerAscii);
    const auto number = static_cast<std::size_t>(parseInteger(column).value_or(0));
    if (named == headers.end() && (number < 1 || number > headers.size())) {
        std::string known;
        for (const std::string& header : headers) {
            known += (known.empty() ? "" : ", ") + quote(header);
        }
        return fail(Fault::BadInput, "it has no column {}. Its columns are {}", quote(column),
                    printable(known, 600));
    }
    assign(field,
           named != headers.end() ? static_cast<std::size_t>(named - headers.begin()) : number - 1);
    return {};
}

void Layout::assign(Field field, std::size_t column) {
    columns[field] = column;
    if (field == Field::Position) {
        columns.erase(Field::Latitude);
        columns.erase(Field::Longitude);
    } else if (field == Field::Latitude || field == Field::Longitude) {
        columns.erase(Field::Position);
    } else {
        return;
    }
    // They were about a choice of position that no longer stands.
    warnings.clear();
    problem.clear();
}

Layout findLayout(const Table& table, bool projected) {
    return table.empty() ? Layout{.problem = "it is empty"} : LayoutFinder(table, projected).find();
}

} // namespace centipede
