#include "maps/gis/gdal_tables.hpp"

#include "core/base/c_handle.hpp"
#include "core/base/text.hpp"
#include "maps/gis/gdal_file.hpp"

#include <algorithm>

namespace centipede::gis {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t maxCells = 20'000'000;

/// A point as WKT. Any other shape gives its kind, which becomes the reason for skipping it.
std::string describe(OGRGeometryH geometry, const Transformation& transformation) {
    if (geometry != nullptr && wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbMultiPoint &&
        OGR_G_GetGeometryCount(geometry) == 1) {
        geometry = OGR_G_GetGeometryRef(geometry, 0);
    }
    if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0) {
        return {};
    }
    if (wkbFlatten(OGR_G_GetGeometryType(geometry)) != wkbPoint) {
        return OGR_G_GetGeometryName(geometry);
    }
    const auto position =
        transform(transformation, {OGR_G_GetX(geometry, 0), OGR_G_GetY(geometry, 0)});
    return position ? fmt::format("POINT ({} {})", position->lon, position->lat)
                    : "outside its projection";
}

/// Gathers layers into one table. Layers with geometry share columns by name, under one header.
class TableBuilder {
public:
    Status add(OGRLayerH layer) {
        OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
        const bool spatial = OGR_L_GetGeomType(layer) != wkbNone;
        std::vector<std::size_t> columns;
        for (int field = 0; field < OGR_FD_GetFieldCount(definition); ++field) {
            columns.push_back(columnOf(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, field))));
        }
        const std::size_t geometry = spatial ? columnOf("geometry") : 0;
        const Transformation transformation = toWgs84(OGR_L_GetSpatialRef(layer));
        while (const CHandle<void, OGR_F_Destroy> feature{OGR_L_GetNextFeature(layer)}) {
            if (header_.size() > maxColumns || rows_.size() >= maxRows ||
                rows_.size() * header_.size() > maxCells) {
                return fail(Fault::BadInput, "it has more than {} columns, {} rows or {} cells",
                            maxColumns, maxRows, maxCells);
            }
            // A sheet's features are numbered as its rows are.
            Row row{.number = spatial ? rows_.size() + 1
                                      : static_cast<std::size_t>(OGR_F_GetFID(feature.get())),
                    .cells = std::vector<std::string>(header_.size())};
            for (std::size_t field = 0; field < columns.size(); ++field) {
                row.cells[columns[field]] =
                    trim(OGR_F_GetFieldAsString(feature.get(), static_cast<int>(field)));
            }
            if (spatial) {
                row.cells[geometry] = describe(OGR_F_GetGeometryRef(feature.get()), transformation);
            }
            if (spatial || !std::ranges::all_of(row.cells, &std::string::empty)) {
                rows_.push_back(std::move(row));
            }
        }
        return {};
    }

    Table finish(bool withHeader) {
        if (withHeader) {
            rows_.insert(rows_.begin(), {.number = 0, .cells = header_});
        }
        return std::move(rows_);
    }

private:
    std::size_t columnOf(const std::string& name) {
        const auto [entry, isNew] = columns_.try_emplace(name, header_.size());
        if (isNew) {
            header_.push_back(name);
        }
        return entry->second;
    }

    std::map<std::string, std::size_t> columns_;
    std::vector<std::string> header_;
    Table rows_;
};

/// The longest sheet that has positions, or failing that the longest.
Status readBestSheet(GDALDatasetH workbook, ListFile& file) {
    std::pair<bool, std::size_t> best;
    const int sheets = GDALDatasetGetLayerCount(workbook);
    for (int index = 0; index < sheets; ++index) {
        OGRLayerH sheet = GDALDatasetGetLayer(workbook, index);
        TableBuilder builder;
        CENTIPEDE_CHECK(builder.add(sheet));
        Table table = builder.finish(false);
        if (const std::pair score(sheets == 1 || findLayout(table).hasPosition(), table.size());
            score > best) {
            best = score;
            file.table = std::move(table);
            file.warnings.assign(sheets > 1 ? 1 : 0,
                                 fmt::format("of its {} sheets, only {} was read", sheets,
                                             quote(OGR_L_GetName(sheet))));
        }
    }
    return {};
}

Status readLayers(GDALDatasetH dataset, bool gpx, ListFile& file) {
    TableBuilder builder;
    for (int index = 0; index < GDALDatasetGetLayerCount(dataset); ++index) {
        OGRLayerH layer = GDALDatasetGetLayer(dataset, index);
        const OGRwkbGeometryType shape = wkbFlatten(OGR_L_GetGeomType(layer));
        const bool mayHavePoints =
            shape == wkbUnknown || shape == wkbPoint || shape == wkbMultiPoint;
        // A GPX file's other points are those of routes and tracks.
        if (gpx ? OGR_L_GetName(layer) == "waypoints"sv
                : mayHavePoints || GDALDatasetGetLayerCount(dataset) == 1) {
            CENTIPEDE_CHECK(builder.add(layer));
        }
    }
    file.table = builder.finish(true);
    return {};
}

} // namespace

Result<ListFile> readWithGdal(const Path& path, std::string bytes) {
    ListFile file{.path = path};
    CENTIPEDE_CHECK(
        withGdalFile(path, std::move(bytes), [&](GDALDatasetH dataset, std::string_view suffix) {
            return suffix == "xlsx" ? readBestSheet(dataset, file)
                                    : readLayers(dataset, suffix == "gpx", file);
        }));
    return file;
}

Result<Projection> projectionOf(int epsg) {
    prepareGdal();
    const CHandle<void, OSRDestroySpatialReference> reference(OSRNewSpatialReference(nullptr));
    if (OSRImportFromEPSG(reference.get(), epsg) != OGRERR_NONE) {
        return fail(Fault::BadInput, "there is no coordinate system EPSG:{}", epsg);
    }
    OSRSetAxisMappingStrategy(reference.get(), OAMS_TRADITIONAL_GIS_ORDER);
    return Projection{.unproject = std::bind_front(transform, toWgs84(reference.get())),
                      .inMetres = OSRIsProjected(reference.get()) != 0};
}

} // namespace centipede::gis
