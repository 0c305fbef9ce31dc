# What `cmake --install` writes, as the components console, node and library.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(from ${PROJECT_SOURCE_DIR}/installers)
set(share ${CMAKE_INSTALL_DATADIR})
set(CENTIPEDE_NOTICES "" CACHE STRING "The licences of libraries that are linked statically")

# centipede_install(PROGRAM COMPONENT UNIT): with its man page, completion, unit, user and manual.
function(centipede_install program component unit)
    set(page ${PROJECT_BINARY_DIR}/man/${program}.1)
    add_custom_command(OUTPUT ${page}.gz
        COMMAND ${CMAKE_COMMAND} -E make_directory ${PROJECT_BINARY_DIR}/man
        COMMAND ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:${program}> --man > ${page}
        COMMAND gzip -9nf ${page}
        DEPENDS ${program})
    add_custom_target(${program}-man ALL DEPENDS ${page}.gz)

    set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME ${component})
    install(TARGETS ${program})
    install(FILES ${page}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${from}/completion/bash DESTINATION ${share}/bash-completion/completions
            RENAME ${program})
    install(FILES ${from}/systemd/${unit}.service DESTINATION lib/systemd/system)
    install(FILES ${from}/systemd/${program}.sysusers DESTINATION lib/sysusers.d
            RENAME ${program}.conf)
    install(FILES README.md DESTINATION ${share}/doc/${program})
    install(FILES ${from}/debian/copyright ${CENTIPEDE_NOTICES} DESTINATION ${share}/doc/${program})
    install(DIRECTORY docs DESTINATION ${share}/doc/${program} FILES_MATCHING PATTERN *.md
            PATTERN example EXCLUDE PATTERN images EXCLUDE)
endfunction()

centipede_install(centipede-node node centipede-node)

if(NOT CENTIPEDE_NODE_ONLY)
    centipede_install(centipede console centipede-coordinator)
    set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME console)
    install(TARGETS centipede-console)
    install(FILES ${from}/desktop/centipede-console.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${from}/desktop/org.centipede.Console.desktop DESTINATION ${share}/applications)
    install(FILES ${from}/desktop/org.centipede.Console.metainfo.xml DESTINATION ${share}/metainfo)
    install(FILES resources/icons/centipede.svg DESTINATION ${share}/icons/hicolor/scalable/apps
            RENAME org.centipede.Console.svg)
    install(DIRECTORY docs/example docs/images DESTINATION ${share}/doc/centipede/docs)
    add_dependencies(programs centipede-man centipede-node-man)
endif()

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
set(headers ${CMAKE_INSTALL_INCLUDEDIR}/centipede)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/Centipede)
set_target_properties(centipede_core PROPERTIES EXPORT_NAME core)
set_target_properties(centipede_proto PROPERTIES EXPORT_NAME proto)
install(TARGETS centipede_core centipede_proto EXPORT CentipedeTargets INCLUDES DESTINATION ${headers})
install(DIRECTORY core DESTINATION ${headers} FILES_MATCHING PATTERN *.hpp PATTERN study EXCLUDE)
install(DIRECTORY ${PROJECT_BINARY_DIR}/generated/core/proto DESTINATION ${headers}/core
        FILES_MATCHING PATTERN *.pb.h)
install(EXPORT CentipedeTargets NAMESPACE Centipede:: DESTINATION ${package})
write_basic_package_version_file(CentipedeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${from}/cmake/CentipedeConfig.cmake ${PROJECT_BINARY_DIR}/CentipedeConfigVersion.cmake
        DESTINATION ${package})
