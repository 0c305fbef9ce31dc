#include "maps/gis/base_map_file.hpp"

#include "core/base/c_handle.hpp"
#include "core/base/text.hpp"
#include "maps/gis/gdal_file.hpp"
#include "maps/gis/gdal_tables.hpp"

#include <algorithm>

namespace centipede::gis {
namespace {

using Kind = MapFeature::Kind;

constexpr int deepestCollection = 8;

struct Attributes {
    std::string name;
    /// The names and values of the attributes that may say what it is, in lower case.
    std::string words;

    [[nodiscard]] bool says(std::string_view any) const {
        return std::ranges::any_of(split(any, "|"),
                                   [this](std::string_view word) { return words.contains(word); });
    }
};

Attributes attributesOf(OGRFeatureH feature, std::string_view layer) {
    Attributes found{.words = lowerAscii(layer)};
    for (int field = 0; field < OGR_F_GetFieldCount(feature); ++field) {
        const std::string key =
            lowerAscii(OGR_Fld_GetNameRef(OGR_F_GetFieldDefnRef(feature, field)));
        const std::string_view value = trim(OGR_F_GetFieldAsString(feature, field));
        if (value.empty()) {
            continue;
        }
        if (key.contains("name")) {
            found.name = found.name.empty() || key == "name" ? printable(value, 80) : found.name;
        } else if (key.contains("class") || key.contains("type") ||
                   std::string_view(
                       " highway railway waterway water natural landuse leisure building place ")
                       .contains(' ' + key + ' ')) {
            found.words += ' ' + key + ' ' + lowerAscii(value.substr(0, 80));
        }
    }
    return found;
}

Kind kindOfArea(const Attributes& attributes) {
    if (attributes.says("building")) {
        return Kind::Building;
    }
    if (attributes.says("water|river|lake|reservoir")) {
        return Kind::Water;
    }
    const bool green =
        attributes.says("park|grass|forest|wood|garden") && !attributes.says("parking");
    return green ? Kind::Park : Kind::Block;
}

Kind kindOfLine(const Attributes& attributes) {
    if (attributes.says("railway|railroad| rail")) {
        return Kind::Railway;
    }
    return attributes.says("motorway|trunk|primary|arterial|freeway|interstate") ? Kind::MainRoad
                                                                                 : Kind::Street;
}

class ShapeReader {
public:
    Status addLayer(OGRLayerH layer) {
        transformation_ = toWgs84(OGR_L_GetSpatialRef(layer));
        while (const CHandle<void, OGR_F_Destroy> feature{OGR_L_GetNextFeature(layer)}) {
            add(OGR_F_GetGeometryRef(feature.get()),
                attributesOf(feature.get(), OGR_L_GetName(layer)), 0);
            if (points_ > maxBaseMapPoints) {
                return fail(Fault::BadInput,
                            "it has more than {} points. Simplify it, or make tiles of it",
                            formatCount(maxBaseMapPoints));
            }
        }
        return {};
    }

    Result<BaseMap> finish() {
        if (map_.empty()) {
            return fail(Fault::BadInput, "{}",
                        points_ > 0 ? "its positions are not degrees, and it names no projection"
                                    : "it has no lines or areas");
        }
        std::ranges::stable_sort(map_, {}, &MapFeature::kind);
        return std::move(map_);
    }

private:
    void add(OGRGeometryH geometry, const Attributes& attributes, int depth) {
        if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0 || depth > deepestCollection) {
            return;
        }
        const OGRwkbGeometryType shape = wkbFlatten(OGR_G_GetGeometryType(geometry));
        if (shape == wkbLineString) {
            addPoints(geometry, kindOfLine(attributes), attributes.name);
        } else if (shape == wkbPolygon) {
            addPoints(OGR_G_GetGeometryRef(geometry, 0), kindOfArea(attributes), {});
        } else if (shape == wkbPoint && attributes.says(" place ") && !attributes.name.empty()) {
            addPoints(geometry, Kind::Place, attributes.name);
        } else {
            for (int part = 0; part < OGR_G_GetGeometryCount(geometry); ++part) {
                add(OGR_G_GetGeometryRef(geometry, part), attributes, depth + 1);
            }
        }
    }

    void addPoints(OGRGeometryH geometry, Kind kind, const std::string& name) {
        MapFeature feature{.kind = kind, .name = name};
        for (int i = 0; i < OGR_G_GetPointCount(geometry); ++i, ++points_) {
            const auto at =
                transform(transformation_, {OGR_G_GetX(geometry, i), OGR_G_GetY(geometry, i)});
            if (at && at->isValid()) {
                feature.points.push_back(*at);
            }
        }
        if (!feature.points.empty()) {
            map_.push_back(std::move(feature));
        }
    }

    Transformation transformation_;
    BaseMap map_;
    std::size_t points_ = 0;
};

Result<BaseMap> readShapes(const Path& path) {
    CENTIPEDE_TRY(std::string bytes, readFile(path, maxListBytes));
    if (!isForGdal(bytes)) {
        return fail(Fault::BadInput, "it is not GeoJSON, KML, KMZ, a Shapefile or a GeoPackage");
    }
    ShapeReader reader;
    CENTIPEDE_CHECK(
        withGdalFile(path, std::move(bytes), [&](GDALDatasetH dataset, std::string_view) -> Status {
            for (int layer = 0; layer < GDALDatasetGetLayerCount(dataset); ++layer) {
                CENTIPEDE_CHECK(reader.addLayer(GDALDatasetGetLayer(dataset, layer)));
            }
            return {};
        }));
    return reader.finish();
}

} // namespace

Result<BaseMap> readBaseMap(const Path& path) {
    return readShapes(path).transform_error([&](const Error& why) {
        return Error{Fault::BadInput,
                     fmt::format("{} is not a usable base map: {}", path.native(), why.message)};
    });
}

} // namespace centipede::gis
