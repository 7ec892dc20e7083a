"""From files as people save them to a validated project or a plan, and back to files."""

from flexdash.inputs.delimited import csv_bytes
from flexdash.inputs.frames import project_frames, read_frames
from flexdash.inputs.plans import read_plan
from flexdash.inputs.projects import read_path, read_project
from flexdash.inputs.reading import TABLES, FileReport, PlanReading, Question, Reading, Upload
from flexdash.inputs.writing import project_files, project_workbook, project_zip

__all__ = [
    "TABLES",
    "FileReport",
    "PlanReading",
    "Question",
    "Reading",
    "Upload",
    "csv_bytes",
    "project_files",
    "project_frames",
    "project_workbook",
    "project_zip",
    "read_frames",
    "read_path",
    "read_plan",
    "read_project",
]
