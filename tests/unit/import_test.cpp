#include "maps/gis/import.hpp"
#include "tests/support/testing.hpp"
#include "tests/support/videos.hpp"

namespace centipede::test {

/// Files in each format are made by GDAL's own ogr2ogr.
class ImportTest : public QObject {
    Q_OBJECT

    Scratch scratch_;

    Path write(const char* name, std::string_view content) {
        must(replaceFile(scratch_ / name, content));
        return scratch_ / name;
    }

    Path convert(const QString& name, const QString& options) {
        const Path source =
            write("source.csv", "id,name,lat,lon\n7,Tür,53.464515,-2.284777\n8,北门,53.5,-2.25\n");
        Path made = scratch_ / name.toStdString();
        const QString fixed = "-oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -s_srs EPSG:4326 ";
        runProgram("ogr2ogr",
                   (fixed + options).split(' ') + QStringList{made.c_str(), source.c_str()});
        return made;
    }

private Q_SLOTS:
    void readsEveryFormat_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("options");
        const QString degrees = "-t_srs EPSG:4326 -select name";
        QTest::newRow("xlsx") << "a.xlsx" << "-t_srs EPSG:4326";
        QTest::newRow("GeoJSON") << "a.geojson" << degrees;
        QTest::newRow("KML") << "a.kml" << degrees + " -f LIBKML";
        QTest::newRow("KMZ") << "a.kmz" << degrees;
        QTest::newRow("GPX") << "a.gpx" << degrees;
        QTest::newRow("Shapefile in metres")
            << "a.shp" << "-t_srs EPSG:32630 -select name -lco ENCODING=UTF-8";
        QTest::newRow("zipped Shapefile") << "b.shp.zip" << degrees + " -lco ENCODING=UTF-8";
        QTest::newRow("GeoPackage in metres") << "a.gpkg" << "-t_srs EPSG:3857 -select name";
    }

    void readsEveryFormat() {
        QFETCH(const QString, name);
        QFETCH(const QString, options);
        const Path file = convert(name, options);
        const CameraList list = must(gis::importCameraList(file)).list;
        QCOMPARE(list.fleet.size(), 2U);
        QVERIFY(list.skipped.empty());
        QCOMPARE(list.fleet[1].name, "北门");
        QCOMPARE_LT(distanceM(list.fleet[0].position, {53.464515, -2.284777}), 0.01);

        const std::string whole = must(readFile(file, mebibyte));
        must(replaceFile(file, whole.substr(0, whole.size() * 3 / 4)));
        VERIFY_FAILS(gis::importCameraList(file), "is not a usable camera list");
    }

    void saysWhichFeaturesAreNotPoints() {
        const CameraList list =
            must(gis::importCameraList(
                     write("misnamed.csv", R"({"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": [8, 50]}},
            {"type": "Feature", "properties": {}, "geometry": null},
            {"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": [[8, 50], [9, 51]]}}]})")))
                .list;
        QCOMPARE(list.fleet.at(0).position, (GeoPoint{50, 8}));
        QCOMPARE(list.skipped.size(), 2U);
        QCOMPARE(list.skipped[1].row, 3U);
        VERIFY_CONTAINS(list.skipped[1].reason, "\"LINESTRING\" is not a point");
    }

    void aFileCannotLeadToAnother() {
        const Path other = write("other.csv", "lat,lon\n1.5,2.5\n");
        const std::string pointer =
            "<OGRVRTDataSource><OGRVRTLayer name=\"other\"><SrcDataSource>" + other.native() +
            "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>";
        VERIFY_FAILS(gis::importCameraList(write("pointer.kml", pointer)), "does not read as");
        VERIFY_FAILS(gis::importCameraList("/vsimem/list.geojson"), "No such file");
    }

    void metresNeedTheirProjectionAndDoubtNeedsTheColumns() {
        const Path metres = write("metres.csv", "id;X (WGS84);Y (WGS84)\na;442843.00;4481180.00\n");
        VERIFY_FAILS(gis::importCameraList(metres), "EPSG code");
        VERIFY_FAILS(gis::importCameraList(metres, {.epsg = 999'999}), "no coordinate system");
        QCOMPARE_LT(
            distanceM(
                must(gis::importCameraList(metres, {.epsg = 25830})).list.fleet.at(0).position,
                {40.47934, -3.67434}),
            1);

        const Path doubtful = write("doubtful.csv", "id,a,b\nx,10.5,20.5\n");
        VERIFY_FAILS(gis::importCameraList(doubtful), "could each be the latitude");
        const gis::ImportOptions named{
            .columns = {{Field::Latitude, "B"}, {Field::Longitude, "2"}}};
        QCOMPARE(must(gis::importCameraList(doubtful, named)).list.fleet.at(0).position,
                 (GeoPoint{20.5, 10.5}));
        VERIFY_FAILS(gis::importCameraList(doubtful, {.columns = {{Field::Name, "c"}}}),
                     "Its columns are \"id\", \"a\", \"b\"");
    }

    void oneStrayByteIsNamedAndNotGuessedAround() {
        VERIFY_FAILS(gis::importCameraList(
                         write("stray.csv", "name,lat,lon\nTür Süd Café Été,1,2\n\xeb,1,3\n")),
                     "line 3 is not UTF-8");
    }

    void legacyEncodingsAreFoundAndSaid_data() {
        QTest::addColumn<QString>("encoding");
        QTest::addColumn<QString>("header");
        QTest::addColumn<QString>("name");
        QTest::newRow("Big5") << "CP950" << "名稱,緯度,經度" << "臺北市中正區的市民大道路口";
        QTest::newRow("Korean") << "CP949" << "명칭,위도,경도" << "부산광역시 중구청 앞 사거리";
        QTest::newRow("Western") << "WINDOWS-1252" << "Nombre,Latitud,Longitud"
                                 << "Avenida de América, dirección España";
        QTest::newRow("UTF-16") << "UTF-16" << "name,lat,lon" << "北门";
        QTest::newRow("UTF-16 unmarked") << "UTF-16BE" << "name,lat,lon" << "北门";
    }

    void legacyEncodingsAreFoundAndSaid() {
        QFETCH(const QString, encoding);
        QFETCH(const QString, header);
        QFETCH(const QString, name);
        const Path source =
            write("utf8.csv",
                  (header + QString("\n\"%1\",25.04,121.5").arg(name).repeated(3)).toStdString());
        const QByteArray bytes =
            runProgram("iconv", {"-f", "UTF-8", "-t", encoding, source.c_str()}).output;
        const CameraList list =
            must(gis::importCameraList(write("legacy.csv", bytes.toStdString()))).list;
        QCOMPARE(list.fleet.at(2).name, name.toStdString());
        const auto saysSo = [](const std::string& warning) {
            return warning.contains("was read as");
        };
        QCOMPARE(std::ranges::any_of(list.warnings, saysSo), !encoding.startsWith("UTF"));
    }
};

const Registration<ImportTest> importTest("import");

} // namespace centipede::test

#include "import_test.moc"
