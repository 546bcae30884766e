; Installs for the present user alone, so that no administrator is needed.
; windows.py defines VERSION, PAYLOAD, KILOBYTES, ICON and INSTALLER.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
!include LogicLib.nsh
!include MUI2.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\PlantRel"
!define EXTENSION "Software\Classes\.plantrel"
!define TYPE "PlantRel.Study"

Name "PlantRel"
OutFile "${INSTALLER}"
InstallDir "$LOCALAPPDATA\Programs\PlantRel"
InstallDirRegKey HKCU "${ENTRY}" "InstallLocation"
BrandingText "PlantRel ${VERSION}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 "ProductName" "PlantRel"
VIAddVersionKey /LANG=0 "FileDescription" "PlantRel Setup"
VIAddVersionKey /LANG=0 "FileVersion" "${VERSION}"
VIAddVersionKey /LANG=0 "LegalCopyright" ""

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\plantrel.exe"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "English"
!insertmacro MUI_LANGUAGE "Korean"

LangString STUDY ${LANG_ENGLISH} "PlantRel study"
LangString STUDY ${LANG_KOREAN} "PlantRel 프로젝트"
LangString RUNNING ${LANG_ENGLISH} "PlantRel is running. Save your work, close it, and try again."
LangString RUNNING ${LANG_KOREAN} "PlantRel이 실행 중입니다. 작업을 저장하고 종료한 뒤 다시 시도하세요."
LangString READ_ONLY ${LANG_ENGLISH} "You cannot write to $INSTDIR. Install again, in a folder of your own."
LangString READ_ONLY ${LANG_KOREAN} "$INSTDIR 폴더에 쓸 권한이 없습니다. 본인의 폴더에 다시 설치하세요."

; A program that is running cannot be opened for writing.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(RUNNING)" /SD IDCANCEL IDCANCEL`
      Abort "$(RUNNING)"
    ${EndIf}
  ${Loop}
!macroend

; By name, since the user may keep studies in the same folder.
!macro RemoveProgram FOLDER
  ${If} ${FileExists} "${FOLDER}\plantrel.svg" ; or _internal could be another program's
    !insertmacro WaitUntilClosed "${FOLDER}\plantrel.exe"
    !insertmacro WaitUntilClosed "${FOLDER}\plantrel-console.exe"
    RMDir /r "${FOLDER}\_internal"
    Delete "${FOLDER}\plantrel.exe"
    Delete "${FOLDER}\plantrel-console.exe"
    Delete "${FOLDER}\plantrel.svg"
    Delete "${FOLDER}\THIRD-PARTY-NOTICES.txt"
    Delete "${FOLDER}\uninstall.exe"
  ${EndIf}
!macroend

!macro RefreshIcons
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  CreateDirectory "$INSTDIR"
  ClearErrors
  GetTempFileName $0 "$INSTDIR"
  ${If} ${Errors}
    MessageBox MB_ICONSTOP "$(READ_ONLY)" /SD IDOK
    Abort "$(READ_ONLY)"
  ${EndIf}
  Delete $0

  ; An upgrade leaves no library of the old version behind, wherever that was installed.
  ReadRegStr $1 HKCU "${ENTRY}" "InstallLocation"
  ${If} $1 != ""
  ${AndIf} $1 != $INSTDIR
    !insertmacro RemoveProgram $1
    RMDir $1
  ${EndIf}
  !insertmacro RemoveProgram $INSTDIR

  SetOutPath "$INSTDIR"
  File /r "${PAYLOAD}"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  SetOutPath "$DOCUMENTS" ; where the shortcut starts
  CreateShortcut "$SMPROGRAMS\PlantRel.lnk" "$INSTDIR\plantrel.exe"

  WriteRegStr HKCU "${EXTENSION}" "" "${TYPE}"
  WriteRegStr HKCU "Software\Classes\${TYPE}" "" "$(STUDY)"
  WriteRegStr HKCU "Software\Classes\${TYPE}\DefaultIcon" "" "$INSTDIR\plantrel.exe,0"
  WriteRegStr HKCU "Software\Classes\${TYPE}\shell\open\command" "" '"$INSTDIR\plantrel.exe" "%1"'
  !insertmacro RefreshIcons

  WriteRegStr HKCU "${ENTRY}" "DisplayName" "PlantRel"
  WriteRegStr HKCU "${ENTRY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" "DisplayIcon" "$INSTDIR\plantrel.exe"
  WriteRegStr HKCU "${ENTRY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" "EstimatedSize" ${KILOBYTES}
  WriteRegDWORD HKCU "${ENTRY}" "NoModify" 1
  WriteRegDWORD HKCU "${ENTRY}" "NoRepair" 1
SectionEnd

; Studies, settings and recovery copies stay.
Section Uninstall
  !insertmacro RemoveProgram $INSTDIR
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\PlantRel.lnk"
  ReadRegStr $0 HKCU "${EXTENSION}" ""
  ${If} $0 == "${TYPE}"
    DeleteRegKey HKCU "${EXTENSION}"
  ${EndIf}
  DeleteRegKey HKCU "Software\Classes\${TYPE}"
  DeleteRegKey HKCU "${ENTRY}"
  !insertmacro RefreshIcons
SectionEnd
