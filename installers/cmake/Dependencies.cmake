# Finds every library, and names all that are missing at once, as Debian packages.

set(missing "")

macro(centipede_need package)
    if(NOT (${ARGN}))
        list(APPEND missing "${package}")
    endif()
endmacro()

macro(centipede_need_module package target)
    if(PkgConfig_FOUND)
        pkg_check_modules(${target} QUIET IMPORTED_TARGET ${ARGN})
    endif()
    centipede_need("${package}" ${target}_FOUND)
endmacro()

centipede_need("g++ (14 or newer)"
    NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU" OR CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 14)

find_package(Threads REQUIRED)
find_package(PkgConfig QUIET)
centipede_need(pkgconf PkgConfig_FOUND)

find_package(Boost 1.81 CONFIG QUIET)
centipede_need("libboost-dev (1.81 or newer)" Boost_FOUND)
find_package(OpenSSL 3.2 QUIET)
centipede_need("libssl-dev (3.2 or newer)" OpenSSL_FOUND)
find_package(Protobuf QUIET)
centipede_need(libprotobuf-dev Protobuf_FOUND)
centipede_need(protobuf-compiler Protobuf_PROTOC_EXECUTABLE)
find_package(SQLite3 QUIET)
centipede_need(libsqlite3-dev SQLite3_FOUND)
find_package(fmt 10 CONFIG QUIET)
centipede_need("libfmt-dev (10 or newer)" fmt_FOUND)
find_package(spdlog CONFIG QUIET)
centipede_need(libspdlog-dev spdlog_FOUND)
find_package(nlohmann_json CONFIG QUIET)
centipede_need(nlohmann-json3-dev nlohmann_json_FOUND)
find_package(CLI11 CONFIG QUIET)
centipede_need(libcli11-dev CLI11_FOUND)
find_package(Eigen3 CONFIG QUIET)
centipede_need(libeigen3-dev Eigen3_FOUND)

find_package(tomlplusplus CONFIG QUIET)
centipede_need(libtomlplusplus-dev tomlplusplus_FOUND)

centipede_need_module(libgfshare-dev Gfshare libgfshare)
centipede_need_module(libcpp-httplib-dev Httplib cpp-httplib)
centipede_need_module(libisal-dev Isal libisal)
centipede_need_module(libuchardet-dev Uchardet uchardet)
centipede_need_module("libgdal-dev (3.6 or newer)" Gdal gdal>=3.6)
centipede_need_module(libgeographiclib-dev Geographic geographiclib)
centipede_need_module("libavformat-dev, libavcodec-dev, libavutil-dev, libswscale-dev (FFmpeg 7 or newer)"
    Ffmpeg libavformat>=61 libavcodec libavutil libswscale)

find_package(Qt6 6.8 CONFIG QUIET OPTIONAL_COMPONENTS
    Core Gui Network Qml Quick QuickControls2 Positioning Location Test Widgets)
centipede_need("qt6-base-dev (6.8 or newer)" TARGET Qt6::Widgets)
centipede_need("qt6-declarative-dev (6.8 or newer)" TARGET Qt6::QuickControls2)
centipede_need("qt6-positioning-dev (6.8 or newer)" TARGET Qt6::Positioning)
centipede_need("qt6-location-dev (6.8 or newer)" TARGET Qt6::Location)

if(BUILD_TESTING)
    find_package(rapidcheck CONFIG QUIET)
    centipede_need(librapidcheck-dev rapidcheck_FOUND)
    find_program(FFMPEG_PROGRAM ffmpeg)
    centipede_need(ffmpeg FFMPEG_PROGRAM)
    find_program(OGR2OGR_PROGRAM ogr2ogr)
    centipede_need(gdal-bin OGR2OGR_PROGRAM)
    find_program(PDFTOTEXT_PROGRAM pdftotext)
    centipede_need(poppler-utils PDFTOTEXT_PROGRAM)
    centipede_need_module(libgstrtspserver-1.0-dev RtspServer gstreamer-rtsp-server-1.0)
    find_program(XVFB_RUN_PROGRAM xvfb-run)
    centipede_need(xvfb XVFB_RUN_PROGRAM)
endif()

if(missing)
    list(JOIN missing "\n   " names)
    message(FATAL_ERROR "Centipede needs these, as Debian 13 names them:\n   ${names}\n"
        "installers/dependencies.txt has the whole list. installers/run gets them for you, "
        "in a private tree if this system's are too old.")
endif()
