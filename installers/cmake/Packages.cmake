# The Debian packages that CPack makes of the console and node components.

set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_COMPONENTS_ALL node)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_CONTACT "The Centipede maintainers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION video)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

# Either brings systemd-sysusers, and the first brings nothing else.
set(users "systemd-standalone-sysusers | systemd-sysusers")

# centipede_package(COMPONENT NAME UNIT DEPENDS DESCRIPTION). The package's user has its name.
macro(centipede_package component name unit depends description)
    set(PACKAGE ${name})
    set(UNIT ${unit})
    set(scripts "")
    foreach(script IN ITEMS postinst prerm)
        configure_file(installers/debian/${script} debian/${name}/${script} @ONLY)
        list(APPEND scripts ${PROJECT_BINARY_DIR}/debian/${name}/${script})
    endforeach()
    set(CPACK_DEBIAN_${component}_PACKAGE_NAME ${name})
    set(CPACK_DEBIAN_${component}_PACKAGE_DEPENDS "${depends}")
    set(CPACK_DEBIAN_${component}_PACKAGE_CONTROL_EXTRA ${scripts})
    set(CPACK_DEBIAN_${component}_DESCRIPTION "${description}")
endmacro()

centipede_package(NODE centipede-node centipede-node "${users}"
    "The node: it records a camera, and holds other cameras' footage, encrypted\nand erasure-coded.")

set(CPACK_DEBIAN_PACKAGE_SUGGESTS etcd-server)

if(NOT CENTIPEDE_NODE_ONLY)
    # What is loaded at run time, and so cannot be read from the programs.
    set(list ${PROJECT_SOURCE_DIR}/installers/dependencies.txt)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list})
    file(READ ${list} text)
    string(REGEX MATCH "\n\\[runtime\\]\n([^[]*[^[\n])" group "${text}")
    string(REPLACE "\n" ", " loaded "${CMAKE_MATCH_1}")
    list(APPEND CPACK_COMPONENTS_ALL console)
    centipede_package(CONSOLE centipede centipede-coordinator "${users}, ${loaded}"
        "The console, the command line and the coordinator. They plan where footage is\nkept, drill attacks on a map, run a site, and play and export what survives.")
endif()

include(CPack)
